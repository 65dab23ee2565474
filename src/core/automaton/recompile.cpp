#include "core/automaton/recompile.h"

#include "core/automaton/automaton.h"
#include "core/compile/compiler.h"

namespace ac {
namespace {

ListEntry entry_of(const KeywordList& list, KeywordId id) {
  const Field keyword = list.keyword(id);
  const Field label = list.label(id);
  const bool is_own_label = keyword && label && keyword->data() == label->data();
  return {keyword, is_own_label ? Field() : label, list.reported_id(id), list.flags(id)};
}

}  // namespace

void recompile(Host& host, const Edits& edits, size_t memory_budget,
               const std::function<uint8_t*(size_t)>& allocate) {
  const KeywordList& base = edits.base().keywords();
  const KeywordList& added = edits.added().keywords();
  Compiler compiler(host, edits.base().options(), base.has_labels() || added.has_labels(),
                    memory_budget, base.shape().syntax);
  compiler.reserve(base.section().size() + added.section().size());
  for (KeywordId id = 1; id <= base.keyword_count(); ++id) {
    if (!edits.is_removed(id)) compiler.add_entry(entry_of(base, id));
  }
  for (KeywordId id = 1; id <= added.keyword_count(); ++id) compiler.add_entry(entry_of(added, id));
  for (KeywordId id = base.keyword_count() + 1; id <= base.size(); ++id)
    compiler.add_exception(base.keyword(id).value_or(""));
  compiler.finish(allocate);
}

}  // namespace ac

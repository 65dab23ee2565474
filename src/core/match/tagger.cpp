#include "core/match/tagger.h"

namespace ac {

std::span<const Tagger::Tag> Tagger::tags(Search& search, const Automaton& automaton,
                                          const Document& document, Mode mode) {
  seen_.clear();
  tags_.clear();
  const auto tag_entry = [&](KeywordId id) {
    const std::string_view label = automaton.keywords().label(id).value_or("");
    search.host().pace(label.size());
    tags_.find_or_add(label);
  };
  search.open(automaton, document, mode);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      if (search.hits_take_all_prefixes() &&
          std::exchange(seen_.find_or_add(hit.keyword).first.with_prefixes, true)) {
        continue;
      }
      search.for_each_keyword(hit, [&](KeywordId keyword) {
        if (!std::exchange(seen_.find_or_add(keyword).first.tagged, true))
          search.for_each_entry(keyword, tag_entry);
      });
    }
  }
  return {tags_.entries().data(), tags_.entries().size()};
}

}  // namespace ac

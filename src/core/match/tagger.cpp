#include "core/match/tagger.h"

namespace ac {

std::span<const Tagger::Tag> Tagger::tags(Search& search, const Automaton& automaton,
                                          const Document& document, Mode mode) {
  seen_.clear();
  tags_.clear();
  const Tables& tables = automaton.tables();
  const auto tag_entry = [&](KeywordId id) { tags_.find_or_add(tables.first_with_label(id)); };
  const auto tag_keyword = [&](KeywordId keyword) {
    if (!std::exchange(seen_.find_or_add(keyword).first.tagged, true))
      search.for_each_entry(keyword, tag_entry);
  };
  const auto is_done = [&](KeywordId keyword) {
    return std::exchange(seen_.find_or_add(keyword).first.with_prefixes, true);
  };
  search.open(automaton, document, mode);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      if (search.is_one_match(hit)) {
        tag_entry(hit.keyword);
      } else if (search.takes_all_prefixes(hit)) {
        search.for_each_keyword(hit, tag_keyword, is_done);
      } else {
        search.for_each_keyword(hit, tag_keyword);
      }
    }
  }
  return {tags_.entries().data(), tags_.entries().size()};
}

}  // namespace ac

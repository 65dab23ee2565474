#include "core/match/tagger.h"

namespace ac {

std::span<const Tagger::Tag> Tagger::tags(Search& search, const Automaton& automaton,
                                          const Document& document, Mode mode) {
  seen_.clear();
  tags_.clear();
  if (automaton.rules() != nullptr) return tag_rules(search, automaton, document);
  if (automaton.edits() != nullptr) return tag_edited(search, automaton, document, mode);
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

std::span<const Tagger::Tag> Tagger::tag_rules(Search& search, const Automaton& automaton,
                                               const Document& document) {
  labels_.clear();
  for (const KeywordId rule : search.holding_rules(automaton, document))
    tag_by_label(search.host(), automaton, rule);
  return {tags_.entries().data(), tags_.entries().size()};
}

std::span<const Tagger::Tag> Tagger::tag_edited(Search& search, const Automaton& automaton,
                                                const Document& document, Mode mode) {
  labels_.clear();
  search.open(automaton, document, mode);
  while (!search.next().empty()) {
    for (const MergedMatch& match : search.merger().matches()) {
      if (seen_.find_or_add(match.keyword).second)
        tag_by_label(search.host(), automaton, match.keyword);
    }
  }
  return {tags_.entries().data(), tags_.entries().size()};
}

void Tagger::tag_by_label(Host& host, const Automaton& automaton, KeywordId id) {
  const std::string_view label = automaton.label(id).value_or("");
  host.pace(8 + label.size() / 8);
  if (labels_.find_or_add(label).second) tags_.find_or_add(id);
}

}  // namespace ac

#include "core/match/tally.h"

#include "core/base/sort.h"

namespace ac {

std::span<const KeywordCount> Tally::count(Search& search, const Automaton& automaton,
                                           const Document& document, Mode mode) {
  counts_.clear();
  if (!Search::can_search_by_parts(automaton, mode)) {
    count_stream(search, automaton, document, mode);
    return {counts_.data(), counts_.size()};
  }
  search.for_each_part(automaton, [&](PartSearch& part_search) {
    const size_t split = counts_.size();
    if (automaton.rules() == nullptr) {
      part_search.keywords().open(document, {mode});
      count_hits(search.host(), part_search.keywords(), mode);
    } else {
      part_search.rules().open(document, {mode});
      part_search.rules().for_each_count([&](KeywordId rule, TermId spelling, uint64_t count) {
        counts_.push_back({rule, spelling, count});
      });
    }
    merge_parts(search.host(), counts_, split,
                [&](const KeywordCount& left, const KeywordCount& right) {
                  return automaton.reported_id(left.entry) < automaton.reported_id(right.entry);
                });
  });
  return {counts_.data(), counts_.size()};
}

void Tally::count_stream(Search& search, const Automaton& automaton, const Document& document,
                         Mode mode) {
  ranked_.clear();
  search.for_each_match(automaton, document, {mode}, [&](const Match& match) {
    KeywordCount& counted = ranked_.find_or_add(match.rank).first.counted;
    counted = {match.entry, match.spelling, counted.count + 1};
  });
  paced_sort(search.host(), ranked_.entries(),
             [](const Ranked& left, const Ranked& right) { return left.key < right.key; });
  for (const Ranked& ranked : ranked_.entries()) counts_.push_back(ranked.counted);
}

// Appends one part's counts, in order.
void Tally::count_hits(Host& host, KeywordSearch& keywords, Mode mode) {
  const ListPart& part = keywords.part();
  visited_.clear();
  for (auto hits = keywords.next_hits(); !hits.empty(); hits = keywords.next_hits()) {
    for (const Hit hit : hits) {
      if (keywords.takes_all_prefixes(hit)) {
        ++visited_.find_or_add(hit.keyword).first.with_prefixes;
      } else {
        keywords.for_each_keyword(
            hit, [&](KeywordId keyword) { ++visited_.find_or_add(keyword).first.alone; });
      }
    }
  }
  if (mode == Mode::kOverlapping) pass_visits_to_prefixes(host, part.automaton->tables());

  const size_t first = counts_.size();
  for (const Visited& visited : visited_.entries()) {
    const uint64_t count = visited.with_prefixes + visited.alone;
    if (count == 0) continue;
    keywords.for_each_entry(visited.key, [&](KeywordId id) {
      counts_.push_back({part.entry_of(id), kNoKeyword, count});
    });
    require_sound(counts_.size() - first <= part.automaton->keywords().size(),
                  "a keyword is listed twice");
  }
  std::sort(counts_.begin() + first, counts_.end(),
            [&](const KeywordCount& left, const KeywordCount& right) {
              host.pace();
              return left.entry < right.entry;
            });
}

void Tally::pass_visits_to_prefixes(Host& host, const Tables& tables) {
  Buffer<Visited>& entries = visited_.entries();
  order_.clear();
  // The list grows as prefixes join it.
  for (size_t index = 0; index < entries.size(); ++index) {
    host.pace();
    const KeywordId keyword = entries[index].key;
    const KeywordId prefix = tables.shorter(keyword);
    if (prefix == kNoKeyword) continue;
    visited_.find_or_add(prefix);
    order_.push_back(uint64_t{tables.length(keyword)} << 32 | index);
  }
  paced_sort(host, order_, std::greater<>());
  for (const uint64_t longest_first : order_) {
    host.pace();
    const Visited visited = entries[static_cast<uint32_t>(longest_first)];
    visited_.find_or_add(tables.shorter(visited.key)).first.with_prefixes += visited.with_prefixes;
  }
}

}  // namespace ac

#include "core/match/tally.h"

#include "core/base/sort.h"
#include "core/format/damage.h"

namespace ac {

std::span<const KeywordCount> Tally::count(Search& search, const Automaton& automaton,
                                           const Document& document, Mode mode) {
  visited_.clear();
  search.open(automaton, document, mode);
  if (search.is_edited()) return count_edited(search);
  if (search.has_rules()) return count_terms(search);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      if (search.takes_all_prefixes(hit)) {
        ++visited_.find_or_add(hit.keyword).first.with_prefixes;
      } else {
        search.for_each_keyword(
            hit, [&](KeywordId keyword) { ++visited_.find_or_add(keyword).first.alone; });
      }
    }
  }
  if (mode == Mode::kOverlapping) pass_visits_to_prefixes(search.host(), automaton.tables());

  counts_.clear();
  for (const Visited& visited : visited_.entries()) {
    const uint64_t count = visited.with_prefixes + visited.alone;
    if (count == 0) continue;
    search.for_each_entry(visited.key, [&](KeywordId id) {
      counts_.push_back({id, kNoKeyword, count});
    });
    require_sound(counts_.size() <= automaton.keywords().size(), "a keyword is listed twice");
  }
  paced_sort(search.host(), counts_, [](const KeywordCount& left, const KeywordCount& right) {
    return left.keyword < right.keyword;
  });
  return {counts_.data(), counts_.size()};
}

std::span<const KeywordCount> Tally::count_edited(Search& search) {
  ranked_.clear();
  while (!search.next().empty()) {
    for (const MergedMatch& match : search.merger().matches()) {
      KeywordCount& counted = ranked_.find_or_add(match.rank).first.counted;
      counted = {match.keyword, match.term, counted.count + 1};
    }
  }
  paced_sort(search.host(), ranked_.entries(),
             [](const Ranked& left, const Ranked& right) { return left.key < right.key; });
  counts_.clear();
  for (const Ranked& ranked : ranked_.entries()) counts_.push_back(ranked.counted);
  return {counts_.data(), counts_.size()};
}

std::span<const KeywordCount> Tally::count_terms(Search& search) {
  RuleSearch& rules = search.rules();
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      rules.for_each_term(hit, [&](TermId term) { ++visited_.find_or_add(term).first.alone; });
    }
  }
  counts_.clear();
  for (const Reports::Report& report : rules.reports().all()) {
    search.host().pace(4);
    const Visited* const visited = visited_.find(report.term);
    if (visited != nullptr && rules.is_made(report))
      counts_.push_back({report.rule, report.spelling, visited->alone});
  }
  return {counts_.data(), counts_.size()};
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

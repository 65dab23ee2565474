#include "core/match/rule_search.h"

#include "core/base/sort.h"

namespace ac {
namespace {

// A shorter document is read to its end in less time than it takes to ask twice.
constexpr size_t kShortestToLeaveEarly = size_t{2} << 10;
// Asking whether to stop may cost this much, and then one step for each byte that has been read.
constexpr size_t kFreeWork = 256;
// A hit with no more prefixes is walked each time: remembering it would cost as much.
constexpr uint32_t kFewPrefixes = 4;

}  // namespace

RuleSearch::RuleSearch(Host& host, Window& window, Scanner& scanner, Sieve& sieve)
    : host_(host),
      window_(window),
      scanner_(scanner),
      sieve_(sieve),
      words_(host, window),
      evaluator_(host),
      walked_(host),
      reports_(host),
      sieved_(host),
      chosen_(host) {}

bool RuleSearch::any_holds(const Automaton& automaton, size_t document_size) {
  start(automaton);
  size_t asked_at = evaluator_.progress();
  while (read_batch()) {
    if (document_size >= kShortestToLeaveEarly && evaluator_.work() <= kFreeWork + scanned_ &&
        std::exchange(asked_at, evaluator_.progress()) != evaluator_.progress() &&
        evaluator_.any_is_sure_to_hold()) {
      return true;
    }
  }
  return evaluator_.any_holds();
}

std::span<const KeywordId> RuleSearch::holding_rules(const Automaton& automaton) {
  start(automaton);
  while (read_batch()) host_.pace();
  return evaluator_.holding_rules();
}

void RuleSearch::collect_reports(const Automaton& automaton) {
  const std::span<const KeywordId> holding = holding_rules(automaton);
  reports_.collect(*rules_, holding, evaluator_.found());
}

void RuleSearch::start(const Automaton& automaton) {
  automaton_ = &automaton;
  rules_ = automaton.rules();
  scanned_ = 0;
  words_.start(rules_->max_distance());
  evaluator_.start(*rules_);
  walked_.clear();
}

// Or moves to the next window. False at the end of the document.
bool RuleSearch::read_batch() {
  const std::span<Hit> hits = sieve_.next_hits(scanner_);
  if (hits.empty()) {
    if (window_.is_last()) return false;
    words_.count_until(window_.text().until);
    window_.advance();
    scanner_.start(tables(), window_.text());
    scanned_ = window_.start();
    return true;
  }
  scanned_ = window_.start() + hits.back().start;
  for (const Hit hit : sieve_.keep_matches(hits)) add_terms(hit);
  return true;
}

// Once all of a hit's prefixes have been found, and none needs its places, it has no more to tell.
inline void RuleSearch::add_terms(Hit hit) {
  const uint32_t prefixes = tables().total(hit.keyword);
  const bool is_remembered = prefixes > kFewPrefixes && automaton_->options().matches_as_written();
  if (is_remembered && walked_.find(hit.keyword) != nullptr) return;
  uint32_t done = 0;
  for_each_sieved_term(hit, [&](TermId term) {
    add_term(hit.start, term);
    done += rules_->is_beside_near(term) ? 0 : 1;
    return true;
  });
  if (is_remembered && done == prefixes) walked_.find_or_add(hit.keyword);
}

inline void RuleSearch::add_term(uint32_t start, TermId term) {
  require_sound(term <= rules_->term_count(), "an exception is listed as a keyword");
  if (!rules_->is_beside_near(term)) return evaluator_.add(term);
  const auto [begin, end] = words_.edges_of(start, size_t{start} + sieve_.length({start, term}));
  evaluator_.add(term, begin, end);
}

std::span<Hit> RuleSearch::keep_reported(std::span<Hit> hits, Mode mode) {
  mode_ = mode;
  sieved_.clear();
  for (const Hit hit : hits) {
    Reports::Index first = Reports::kNone;
    for_each_sieved_term(hit, [&](TermId term) {
      if (first != Reports::kNone && mode != Mode::kLeftmostFirst &&
          sieve_.length({hit.start, term}) < sieve_.length({hit.start, reports_[first].term})) {
        return false;
      }
      first = std::min(first, reports_.first_of(term));
      return true;
    });
    if (first == Reports::kNone) continue;
    hits[sieved_.size()] = {hit.start, reports_[first].term};
    sieved_.push_back(hit);
  }
  return hits.first(sieved_.size());
}

uint64_t RuleSearch::count(std::span<const Hit> hits) {
  uint64_t count = 0;
  for (const Hit hit : hits) {
    for_each_term(hit, [&](TermId term) { count += reports_.count_of(term); });
  }
  return count;
}

std::span<const Reports::Index> RuleSearch::reports_of(Hit hit) {
  chosen_.clear();
  size_t term_count = 0;
  for_each_term(hit, [&](TermId term) {
    Reports::Index index = reports_.first_of(term);
    term_count += index != Reports::kNone ? 1 : 0;
    while (index != Reports::kNone) {
      host_.pace();
      chosen_.push_back(index);
      index = mode_ == Mode::kOverlapping ? reports_[index].next : Reports::kNone;
    }
    require_sound(chosen_.size() <= reports_.all().size(), "a keyword is listed twice");
  });
  if (term_count > 1) {
    paced_sort(host_, chosen_, [&](Reports::Index left, Reports::Index right) {
      return std::pair(sieve_.length({hit.start, reports_[left].term}), left) <
             std::pair(sieve_.length({hit.start, reports_[right].term}), right);
    });
  }
  return {chosen_.data(), chosen_.size()};
}

Hit RuleSearch::sieved_at(uint32_t start) const {
  return *std::partition_point(sieved_.begin(), sieved_.end(),
                               [&](Hit hit) { return hit.start < start; });
}

}  // namespace ac

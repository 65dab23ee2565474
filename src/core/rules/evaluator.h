#pragma once

#include "core/format/id_set.h"
#include "core/rules/proximity.h"
#include "core/rules/term_set.h"

namespace ac {

// Says which rules hold, given the matches of their terms. The cost follows the terms found and
// the rules that watch them. Keep one for many documents.
class RuleEvaluator {
 public:
  explicit RuleEvaluator(Host& host) : host_(host), found_(host), proximity_(host), woken_(host) {}

  // The arguments must last until the next start(). A removed rule never holds.
  void start(const RuleTables& tables, IdSet removed);
  void add(TermId term) { found_.add(term); }
  // Adds a match of a term that is_beside_near(). They must come in the order of `begin`.
  void add(TermId term, Edge begin, Edge end) {
    found_.add(term);
    proximity_.add(term, begin, end);
    ++place_count_;
  }
  const TermSet& found() const { return found_; }
  // Returns a number that grows with each match that could change an answer.
  size_t progress() const { return found_.terms().size() + place_count_; }

  // These three are for after the last match. The rules are in order, and last until the next call.
  std::span<const KeywordId> holding_rules();
  bool any_holds() { return finds_holding_rule<true>(); }
  bool holds(const Branch& branch);
  // Tells, before the last match, whether some rule holds whatever else is found.
  bool any_is_sure_to_hold() { return finds_holding_rule<false>(); }

  // Returns about what evaluating has cost since start(), in memory accesses.
  size_t work() const { return work_; }

 private:
  template <bool kIsAtEnd>
  bool finds_holding_rule();
  void wake(size_t first_watch, size_t end);
  template <bool kIsAtEnd>
  KeywordId run(uint32_t index);
  template <bool kIsAtEnd>
  uint32_t step_after(uint32_t index, Step step);

  Host& host_;
  const RuleTables* tables_ = nullptr;
  IdSet removed_;
  TermSet found_;
  Proximity proximity_;
  Buffer<uint32_t> woken_;  // the first steps of the rules to run
  size_t place_count_ = 0;
  size_t work_ = 0;
};

}  // namespace ac

#pragma once

#include "core/rules/term_set.h"

namespace ac {

// What the matches of each term in one document are reported as: the rules that hold and show it.
class Reports {
 public:
  using Index = uint32_t;
  static constexpr Index kNone = ~Index{0};

  struct Report {
    KeywordId rule;
    TermId term;
    TermId spelling;  // for Automaton::spelling()
    Index next;       // of the same term
  };

  explicit Reports(Host& host) : host_(host), reports_(host), chains_(host) {}

  void collect(const RuleTables& tables, std::span<const KeywordId> holding, const TermSet& found);

  // By rule, then in the order that the rule names its terms.
  std::span<const Report> all() const { return {reports_.data(), reports_.size()}; }
  const Report& operator[](Index index) const { return reports_[index]; }

  Index first_of(TermId term) const {
    const Chain* const chain = chains_.find(term);
    return chain == nullptr ? kNone : chain->first;
  }
  // Of a term that has a report.
  KeywordId first_rule_of(TermId term) const { return reports_[first_of(term)].rule; }
  TermId first_spelling_of(TermId term) const { return reports_[first_of(term)].spelling; }
  uint32_t count_of(TermId term) const {
    const Chain* const chain = chains_.find(term);
    return chain == nullptr ? 0 : chain->count;
  }

 private:
  struct Chain {
    TermId key;
    Index first;
    Index last;
    uint32_t count;
  };

  void add(KeywordId rule, Shown shown);

  Host& host_;
  Buffer<Report> reports_;
  KeyedList<Chain> chains_;
};

}  // namespace ac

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
  size_t size() const { return reports_.size(); }
  const Report& operator[](Index index) const { return reports_[index]; }

  Index first_of(TermId term) const {
    const Chain* const chain = chains_.find(term);
    return chain == nullptr ? kNone : chain->first;
  }

 private:
  struct Chain {
    TermId key;
    Index first;
    Index last;
  };

  void add(KeywordId rule, Shown shown);

  Host& host_;
  Buffer<Report> reports_;
  KeyedList<Chain> chains_;
};

}  // namespace ac

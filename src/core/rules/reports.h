#pragma once

#include "core/rules/evaluator.h"

namespace ac {

// Says what the matches of each term in one document are reported as. There is a report for each
// keyword that a holding rule shows. Most are made for every match of their term. With evidence, a
// keyword that is only beside a NEAR has conditions instead, which Evidence tests match by match.
class Reports {
 public:
  using Index = uint32_t;
  static constexpr Index kNone = ~Index{0};

  struct Report {
    KeywordId rule;
    TermId spelling;  // for Automaton::spelling()
    Index next;       // the next report that is made for every match of the same term
  };
  // The report is made for the matches of the term that are on this side of a whole chain.
  struct Condition {
    ChainSide side;
    TermId term;
    Index report;
  };

  explicit Reports(Host& host)
      : host_(host), mentions_(host), reports_(host), lists_(host), conditions_(host) {}

  // The evaluator must have reached the end of the document, and `holding` is what it said.
  void collect(const RuleTables& tables, std::span<const KeywordId> holding,
               RuleEvaluator& evaluator, bool only_evidence);

  // Reports are numbered by rule, and then in the order that the rule first names its keywords.
  size_t size() const { return reports_.size(); }
  const Report& operator[](Index index) const { return reports_[index]; }

  // Returns the first report that is made for every match of the term, or kNone.
  Index first_of(TermId term) const {
    const List* const list = lists_.find(term);
    return list == nullptr ? kNone : list->first;
  }
  // Returns the conditions, in order of side, term and report.
  std::span<const Condition> conditions() const { return {conditions_.data(), conditions_.size()}; }

 private:
  struct Mention {
    uint32_t first;  // the index of the rule's first mention with this spelling
    ChainSide side;
  };
  struct List {
    TermId key;
    Index first;
    Index last;
  };

  void list_mentions(const RuleTables& tables, KeywordId rule, RuleEvaluator& evaluator,
                     bool only_evidence);
  void add_reports(const RuleTables& tables, KeywordId rule);

  Host& host_;
  Buffer<Mention> mentions_;  // of one rule
  Buffer<Report> reports_;
  KeyedList<List> lists_;
  Buffer<Condition> conditions_;
};

}  // namespace ac

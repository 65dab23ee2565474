// Rules in the pipeline. One pass gives the matches of every term to the evaluator, which says what
// rules hold. A function that shows matches then makes a second pass, which keeps those of the
// terms that such rules show: none had to be remembered, however large the document.
#pragma once

#include "core/match/mode.h"
#include "core/match/sieve.h"
#include "core/match/word_counter.h"
#include "core/rules/evaluator.h"
#include "core/rules/reports.h"
#include "core/scan/scanner.h"

namespace ac {

class RuleSearch {
 public:
  RuleSearch(Host& host, Window& window, Scanner& scanner, Sieve& sieve);

  // The first pass is one of these three. The pipeline must be at the start of a document.
  bool any_holds(const Automaton& automaton, size_t document_size);
  std::span<const KeywordId> holding_rules(const Automaton& automaton);
  void collect_reports(const Automaton& automaton);

  const Reports& reports() const { return reports_; }

  // The second pass. Takes the sieve's hits, and leaves at each start the term that `mode` prefers
  // among those that are reported. What follows is about the latest of those hits.
  std::span<Hit> keep_reported(std::span<Hit> hits, Mode mode);

  // How many matches overlapping hits stand for.
  uint64_t count(std::span<const Hit> hits);
  // Calls visit(term) for each term that `hit` stands for, reported or not.
  template <class Visit>
  void for_each_term(Hit hit, Visit&& visit) {
    if (mode_ != Mode::kOverlapping) return visit(hit.keyword);
    for_each_sieved_term(sieved_at(hit.start), [&](TermId term) {
      visit(term);
      return true;
    });
  }
  // Whether the report is made for each match of its term. A leftmost mode makes only the first.
  bool is_made(const Reports::Report& report) const {
    return mode_ == Mode::kOverlapping || &report == &reports_[reports_.first_of(report.term)];
  }
  // The reports that `hit` stands for, by length, then by rule. Valid until the next call.
  std::span<const Reports::Index> reports_of(Hit hit);

 private:
  struct Walked {
    TermId key;
  };

  void start(const Automaton& automaton);
  bool read_batch();
  void add_terms(Hit hit);
  void add_term(uint32_t start, TermId term);
  Hit sieved_at(uint32_t start) const;
  const Tables& tables() const { return automaton_->tables(); }

  // Longest first, while visit(term) returns true.
  template <class Visit>
  void for_each_sieved_term(Hit hit, Visit&& visit) {
    if (sieve_.is_only_match(hit)) {
      visit(hit.keyword);
      return;
    }
    sieve_.for_each_match(hit, [&](TermId term) {
      const bool takes_group = sieve_.speaks_for_group(term);
      for (; visit(term); host_.pace()) {
        term = takes_group ? tables().next_equal(term) : kNoKeyword;
        if (term == kNoKeyword) return true;
      }
      return false;
    });
  }

  Host& host_;
  Window& window_;
  Scanner& scanner_;
  Sieve& sieve_;
  const Automaton* automaton_ = nullptr;
  const RuleTables* rules_ = nullptr;
  Mode mode_ = Mode::kOverlapping;
  size_t scanned_ = 0;  // up to the latest hit, in the whole scanned text
  WordCounter words_;
  RuleEvaluator evaluator_;
  KeyedList<Walked> walked_;  // hits whose every prefix has been added
  Reports reports_;
  Buffer<Hit> sieved_;
  Buffer<Reports::Index> chosen_;
};

}  // namespace ac

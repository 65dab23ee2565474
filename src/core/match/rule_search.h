#pragma once

#include "core/match/hit_reader.h"
#include "core/match/list_part.h"
#include "core/match/mode.h"
#include "core/match/word_counter.h"
#include "core/rules/evidence.h"

namespace ac {

// Searches one part of a list of rules, in one or two passes. The first gives the matches of every
// term to the evaluator, which says what rules hold. The second is only for a consumer that wants
// matches: it reads the document again, and reports each match of a term as a match of the holding
// rules that show it. So no match has to be remembered, however large the document, but for those
// that wait in Evidence to learn whether they are in a NEAR.
class RuleSearch {
 public:
  RuleSearch(Host& host, HitReader& hits, const ListPart& part);

  // Starts the first pass, for one of the next two functions.
  void start(const Document& document);
  // Reads to the end of a window, or until some rule is sure to hold, and tells whether one is.
  bool window_has_match();
  // Reads to the end. Returns the part's own ids in order, which last until the next start().
  std::span<const KeywordId> holding_rules();

  // Makes the first pass and starts the second, for one of the next two functions.
  void open(const Document& document, Request request);
  // Works as KeywordSearch::read() does.
  size_t read(Buffer<Match>& matches);
  // Calls visit(entry, spelling, count) in order of rank, for the matches of overlapping mode.
  template <class Visit>
  void for_each_count(Visit&& visit) {
    count_by_report();
    for (Reports::Index index = 0; index < counts_.size(); ++index) {
      host_.pace(4);
      if (counts_[index] != 0)
        visit(part_.entry_of(reports_[index].rule), reports_[index].spelling, counts_[index]);
    }
  }

 private:
  using Found = Evidence::Finding;
  struct Walked {
    TermId key;
  };

  bool read_terms();
  void add_terms(Hit hit);
  void add_term(uint32_t start, TermId term);
  void find_more();
  void add_found(Hit hit);
  void find_more_evidence();
  void add_waiting(Hit hit);
  Evidence::TermMatch locate(Hit hit) const;
  void count_by_report();
  template <class Visit>
  void for_each_term(Hit hit, Visit&& visit);

  Host& host_;
  HitReader& hits_;
  const ListPart& part_;
  const RuleTables* rules_ = nullptr;
  WordCounter words_;

  // The first pass.
  RuleEvaluator evaluator_;
  KeyedList<Walked> walked_;  // hits whose every prefix has been added
  bool may_stop_early_ = false;
  size_t scanned_ = 0;   // the start of the latest hit, in the whole scanned text
  size_t asked_at_ = 0;  // the evaluator's progress when it was last asked whether to stop

  // The second.
  Request request_;
  Reports reports_;
  Evidence evidence_;
  size_t read_until_ = 0;  // no match that has yet to be given to evidence_ begins before this
  Buffer<Found> found_;    // by start
  size_t next_found_ = 0;
  size_t frontier_ = 0;  // no match that is not in found_ yet begins before this
  Buffer<uint64_t> counts_;
};

}  // namespace ac

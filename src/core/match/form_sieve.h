// The sieve for lists with endings or disguises, where a match is not just its keyword's text. At
// each start it lists the forms that the text takes, plain and disguised, and gives each entry its
// best: a plain one before any disguised, and then the longest.
#pragma once

#include "core/match/case_check.h"
#include "core/scan/scanner.h"
#include "core/spelling/disguise_walk.h"
#include "core/spelling/suspect_finder.h"
#include "core/spelling/written_case.h"

namespace ac {

// The public functions are as Sieve's.
class FormSieve {
 public:
  FormSieve(Host& host, Window& window, CaseCheck& case_check);

  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    document_ = &document;
    plainly_covered_until_ = covered_until_ = 0;
    suspects_end_at_ = kNowhere;
    suspects_ = untaken_suspects_ = {};
    scanned_ = {};
  }

  // For disguises: the scanner's hits, and hits of no keyword where only a disguise may start.
  std::span<Hit> next_hits(Scanner& scanner);
  std::span<Hit> keep_matches(std::span<Hit> hits);

  uint32_t length(Hit match) {
    const Start& start = start_at(match.start);
    return match.keyword == start.longest.keyword ? start.longest.length
                                                  : length_of_other(start, match.keyword);
  }
  bool has_one_bunch(Hit hit) const { return start_at(hit.start).has_one_bunch; }

  template <class Visit>
  void for_each_match(Hit hit, Visit& visit) {
    const Start& start = start_at(hit.start);
    if (start.has_one_bunch) {
      visit(start.longest.keyword);
      return;
    }
    list_by_length(start);
    for (size_t i = by_length_.size(); i-- > 0 && visit(by_length_[i].keyword);) host_.pace();
  }

 private:
  static constexpr size_t kNowhere = ~size_t{0};

  struct Found {
    KeywordId keyword;  // the first of its bunch
    uint32_t length;
    bool is_disguised;
  };
  // Enough to list the matches at a start again: a batch could have too many to keep.
  struct Start {
    Hit hit;  // as it came
    // The lengths that a match must exceed to get out from under the exceptions.
    uint32_t plainly_covered;
    uint32_t covered;
    Found longest;
    bool is_suspect;
    bool has_one_bunch;
  };

  const Tables& tables() const { return automaton_->tables(); }
  const Start& start_at(uint32_t offset) const { return starts_[places_[offset]]; }

  void list_matches(Start& start);
  void find_plain_forms(Start& start);
  void find_endings(Start& start, Form form);
  void take_form(Start& start, const Form& form);
  void take_stem(Start& start, Form form, KeywordId leader);
  void take_entry(Start& start, const Form& form, KeywordId id, bool is_stem);
  bool keeps_case(uint32_t start, const Form& form, KeywordId id, bool is_stem);
  void keep_best_forms(const Start& start);
  void list_again(Start start);
  void list_by_length(const Start& start);
  uint32_t length_of_other(const Start& start, KeywordId keyword);

  Host& host_;
  Window& window_;
  CaseCheck& case_check_;
  const Automaton* automaton_ = nullptr;
  const Document* document_ = nullptr;
  // In the whole scanned text. The first is by exceptions that are plainly written.
  size_t plainly_covered_until_ = 0;
  size_t covered_until_ = 0;

  SuspectFinder finder_;
  size_t suspects_end_at_ = kNowhere;           // the window that they were found for
  std::span<const uint32_t> suspects_;          // not yet through keep_matches()
  std::span<const uint32_t> untaken_suspects_;  // not yet through next_hits()
  std::span<const Hit> scanned_;                // likewise
  Buffer<Hit> merged_;
  DisguiseWalk walk_;
  WrittenCase written_case_;

  Buffer<Start> starts_;     // of the kept hits
  Buffer<uint16_t> places_;  // in starts_, by offset
  Buffer<Form> forms_;
  size_t listed_at_ = kNowhere;  // the start that found_ is about
  Buffer<Found> found_;          // by id
  Buffer<Found> by_length_;
};

}  // namespace ac

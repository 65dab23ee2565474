// Lists the matches at one start. It takes forms from every source (see core/spelling/form.h),
// tests the entries that have each form's pattern, and keeps each entry's best form: the cheapest,
// and then the longest. An exception is tested like a keyword but is never listed.
// It hides every match that lies within it, and Cover records how far that reaches.
#pragma once

#include "core/match/case_check.h"
#include "core/spelling/extra_starts.h"
#include "core/spelling/written_case.h"

namespace ac {

class MatchLister {
 public:
  struct Found {
    KeywordId keyword;  // the first of its duplicates
    uint32_t length;
    Source source;
    uint8_t typos;
  };
  // For each source, the length that a form must exceed to get out from under the exceptions. A
  // plain exception covers every source, and any other only its own, so that turning an option on
  // drops no match.
  using Cover = std::array<uint32_t, kSourceCount>;
  // All that is needed to list the matches at a start, for the first time or again.
  struct Start {
    Hit hit;  // from the scan, or with no keyword
    Cover cover;
    ExtraStarts::Sources sources;
  };

  MatchLister(Host& host, Window& window, ExtraStarts& extras);

  // The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    document_ = &document;
    case_check_.start();
  }

  // Returns the matches by id, and extends the start's cover by the exceptions there. Like the
  // other results, they are valid until the next call.
  std::span<const Found> list(Start& start);

  // Where keywords match only as written, the output links give the forms longest first, so a
  // caller can stop early and spend no time on nested keywords. The first function is as list(),
  // but gives only the longest match with the lowest id. The second gives, by id, the matches
  // of one group: the entries that fold alike, of which `leader` is the first.
  std::span<const Found> list_longest(Start& start);
  std::span<const Found> list_group(Start start, KeywordId leader);

 private:
  const Tables& tables() const { return automaton_->tables(); }
  const EntryTraits& traits() const { return automaton_->traits(); }
  std::span<const Found> found() const { return {found_.data(), found_.size()}; }
  Needs needs_at_start(const Start& start) const {
    return needs_to_start(window_, automaton_->options().whole_words, start.hit.start);
  }
  Form plain_form(const Start& start, Needs at_start, KeywordId leader, uint32_t length) const;

  void take_exceptions(Start& start, Needs at_start);
  void take_plain_forms(Start& start);
  void take_endings(Start& start, Form form);
  void take_form(Start& start, const Form& form);
  void take_stem(Start& start, Form form, KeywordId leader);
  void take_group(Start& start, const Form& form, KeywordId leader, bool is_stem);
  void take_entry(Start& start, const Form& form, KeywordId id, bool is_stem);
  bool keeps_case(uint32_t start, const Form& form, KeywordId id, bool is_stem);
  void keep_best_forms(const Start& start);

  Host& host_;
  Window& window_;
  ExtraStarts& extras_;
  const Automaton* automaton_ = nullptr;
  const Document* document_ = nullptr;
  CaseCheck case_check_;
  WrittenCase written_case_;
  Buffer<Form> forms_;
  Buffer<Found> found_;
};

}  // namespace ac

// The stage between the scan and the mode: it drops the matches that cut a unit or a word, that
// are in the wrong case, or that an exception covers.
//
// Hits come in the order of their starts, so an exception that covers a match has been seen by the
// time the match is, and all there is to remember is how far exceptions have reached.
//
// A list with endings or disguises is handed on to FormSieve.
#pragma once

#include "core/match/form_sieve.h"

namespace ac {

class Sieve {
 public:
  Sieve(Host& host, Window& window)
      : host_(host), window_(window), notes_(host), group_(host), case_check_(host) {}

  // The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    document_ = &document;
    tests_entries_ = !automaton.traits().empty();
    case_check_.start();
    covered_until_ = whole_units_until_ = 0;
    forms_ = nullptr;
    if (tests_entries_ && !automaton.options().matches_as_written()) open_forms();
  }

  // Whether every hit of this window is a match.
  bool is_idle() const { return !tests_entries_ && !window_.has_boundaries(); }

  // What keep_matches() takes next. Empty at the end of the window.
  std::span<Hit> next_hits(Scanner& scanner) {
    if (forms_ != nullptr && automaton_->options().disguises) [[unlikely]]
      return forms_->next_hits(scanner);
    return scanner.next();
  }

  // Takes every hit of the document, in order. Each that is kept names the longest match at its
  // start, by the first entry that passes. What follows is about the latest of those.
  std::span<Hit> keep_matches(std::span<Hit> hits) {
    if (tests_entries_)
      return forms_ != nullptr ? forms_->keep_matches(hits) : keep_passing_entries(hits);
    return window_.has_boundaries() ? keep_on_boundaries(hits) : hits;
  }

  // How many bytes of the window a match takes. It may be any of those at a kept hit's start.
  uint32_t length(Hit match) const {
    if (forms_ != nullptr) [[unlikely]]
      return forms_->length(match);
    return tables().length(match.keyword);
  }

  // How many typos a match has. It is valid where length() is.
  uint8_t typos(Hit /*match*/) const { return 0; }

  // Whether every entry along the hit's output links is a match.
  bool passes_all_prefixes(Hit hit) const {
    if (!tests_entries_) return !window_.has_boundaries();
    const uint8_t closed = window_.has_boundaries() ? EntryTraits::kAnyClosedEnd : 0;
    return forms_ == nullptr && !has(hit.keyword, EntryTraits::kAnyCaseSensitive | closed) &&
           note_on(hit) == nullptr;
  }

  // Two tests, which may say no wrongly, that no other entry matches at the hit's start. The first
  // is the quicker.
  bool has_no_prefix(Hit hit) const {
    if (forms_ != nullptr) [[unlikely]]
      return forms_->has_one_bunch(hit) && bunch_size(hit.keyword) == 1;
    return tables().total(hit.keyword) == 1;
  }
  bool is_only_match(Hit hit) const {
    if (tests_entries_ || !window_.is_within_word(hit.start, tables().length(hit.keyword)))
      return has_no_prefix(hit);
    return tables().next_equal(hit.keyword) == kNoKeyword;
  }

  // A match of `keyword` is one of each entry in its bunch. With rules, that is the keyword alone
  // unless it speaks for all that fold as it does.
  bool speaks_for_group(KeywordId keyword) const {
    return !tests_entries_ || has(keyword, EntryTraits::kSpeaksForGroup);
  }
  uint32_t bunch_size(KeywordId keyword) const {
    return tests_entries_ ? automaton_->traits().bunch_size(tables(), keyword)
                          : tables().total(keyword) - tables().total(tables().shorter(keyword));
  }
  KeywordId next_in_bunch(KeywordId keyword, KeywordId id) const {
    return tests_entries_ ? automaton_->traits().next_in_bunch(tables(), keyword, id)
                          : tables().next_equal(id);
  }

  // Calls visit(keyword) for the matches at the hit's start, while it returns true: longest first,
  // then by falling id. Of a bunch, only the first is visited.
  template <class Visit>
  void for_each_match(Hit hit, Visit&& visit) {
    if (forms_ != nullptr) return forms_->for_each_match(hit, visit);
    if (tests_entries_) return for_each_passing_entry(hit, visit);
    for (KeywordId keyword = hit.keyword; keyword != kNoKeyword && visit(keyword);) {
      host_.pace();
      keyword = window_.has_boundaries() ? shorter_on_boundary(hit.start, keyword)
                                         : tables().shorter(keyword);
    }
  }

 private:
  // What a kept hit no longer says: the leader of its group, and the length that a match at its
  // start must exceed to get out from under the exceptions. Most hits need none. One whose
  // prefixes could all pass has one if some may end inside a unit.
  struct Note {
    uint32_t start;
    KeywordId leader;
    uint32_t covered;
  };

  const Tables& tables() const { return automaton_->tables(); }
  bool has(KeywordId id, uint8_t trait) const { return (automaton_->traits()[id] & trait) != 0; }

  // The longest proper prefix of `keyword` that ends a word.
  KeywordId shorter_on_boundary(uint32_t start, KeywordId keyword) const {
    return window_.is_within_word(start, tables().length(keyword))
               ? kNoKeyword
               : walk_to_boundary(start, keyword);
  }
  KeywordId walk_to_boundary(uint32_t start, KeywordId keyword) const;
  std::span<Hit> keep_on_boundaries(std::span<Hit> hits) const;

  void open_forms();
  std::span<Hit> keep_passing_entries(std::span<Hit> hits);
  Needs needs_to_start(size_t offset) const;
  Needs needs_to_end(size_t offset) const;
  bool meets(KeywordId id, Needs needs) const { return (needs & ~automaton_->traits()[id]) == 0; }
  size_t reach_of_exceptions(Hit hit, Needs at_start, size_t covered_until) const;
  KeywordId next_passing(uint32_t start, KeywordId id, Needs needs);
  bool may_cut_unit(uint32_t start, KeywordId leader);
  const Note* note_on(Hit hit) const;
  void find_passing(uint32_t start, KeywordId leader);

  template <class Visit>
  void for_each_passing_entry(Hit hit, Visit& visit) {
    const Note* const note = note_on(hit);
    const uint32_t covered = note != nullptr ? note->covered : 0;
    for (KeywordId leader = note != nullptr ? note->leader : hit.keyword;
         tables().length(leader) > covered; leader = tables().shorter(leader)) {
      find_passing(hit.start, leader);
      for (size_t i = group_.size(); i-- > 0;) {
        if (!visit(group_[i])) return;
      }
    }
  }

  Host& host_;
  Window& window_;
  const Automaton* automaton_ = nullptr;
  const Document* document_ = nullptr;
  bool tests_entries_ = false;
  FormSieve* forms_ = nullptr;  // if the list needs it
  // These two are in the whole scanned text.
  size_t covered_until_ = 0;
  size_t whole_units_until_ = 0;  // from the latest hit, every character is a unit
  Buffer<Note> notes_;            // by start
  Buffer<KeywordId> group_;       // what find_passing() found
  CaseCheck case_check_;
  std::optional<FormSieve> own_forms_;  // made when first needed
};

}  // namespace ac

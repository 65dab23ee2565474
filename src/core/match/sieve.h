// The stage between the scan and the mode: it drops the matches that cut a unit or a word, that
// are in the wrong case, or that an exception covers.
//
// Hits come in the order of their starts, so an exception that covers a match has been seen by the
// time the match is, and all there is to remember is how far exceptions have reached.
#pragma once

#include "core/match/case_check.h"
#include "core/scan/scanner.h"

namespace ac {

class Sieve {
 public:
  Sieve(Host& host, Simd simd, const Window& window)
      : host_(host), window_(window), notes_(host), group_(host), case_check_(host, simd) {}

  // The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    document_ = &document;
    tests_entries_ = !automaton.traits().empty();
    covered_until_ = 0;
    case_check_.start();
  }

  // Whether every hit of this window is a match.
  bool is_idle() const { return !tests_entries_ && !window_.has_boundaries(); }

  // What keep_matches() takes next. Empty at the end of the window.
  std::span<Hit> next_hits(Scanner& scanner) { return scanner.next(); }

  // Takes every hit of the document, in order. Each that is kept names the longest match at its
  // start, by the first entry that passes. What follows is about the latest of those.
  std::span<Hit> keep_matches(std::span<Hit> hits) {
    if (tests_entries_) return keep_passing_entries(hits);
    return window_.has_boundaries() ? keep_on_boundaries(hits) : hits;
  }

  // How many bytes of the window a match takes. It may be any of those at a kept hit's start.
  uint32_t length(Hit match) const { return tables().length(match.keyword); }

  // Whether every entry along the hit's output links is a match.
  bool passes_all_prefixes(Hit hit) const {
    return !window_.has_boundaries() &&
           (!tests_entries_ ||
            (!has(hit.keyword, EntryTraits::kAnyCaseSensitive) && note_on(hit) == nullptr));
  }

  // A quick test, which may say no wrongly, that no other entry matches at the hit's start.
  bool is_only_match(Hit hit) const {
    if (tests_entries_ || !window_.is_within_word(hit.start, tables().length(hit.keyword)))
      return tables().total(hit.keyword) == 1;
    return tables().next_equal(hit.keyword) == kNoKeyword;
  }

  // Whether a match of `keyword` is one of all the entries that fold as it does.
  bool speaks_for_group(KeywordId keyword) const {
    return !tests_entries_ || has(keyword, EntryTraits::kSpeaksForGroup);
  }

  // Calls visit(keyword) for the matches at the hit's start, while it returns true: longest first,
  // then by falling id. A keyword that speaks for its group is the only one visited there.
  template <class Visit>
  void for_each_match(Hit hit, Visit&& visit) {
    if (tests_entries_) return for_each_passing_entry(hit, visit);
    for (KeywordId keyword = hit.keyword; keyword != kNoKeyword && visit(keyword);) {
      host_.pace();
      keyword = window_.has_boundaries() ? shorter_on_boundary(hit.start, keyword)
                                         : tables().shorter(keyword);
    }
  }

 private:
  // The EntryFlags that an entry needs in order to match somewhere, or kImpossible.
  using Needs = uint32_t;
  static constexpr Needs kImpossible = 256;

  // What a kept hit no longer says: the leader of its group, and the length that a match at its
  // start must exceed to get out from under the exceptions. Most hits need none.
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

  std::span<Hit> keep_passing_entries(std::span<Hit> hits);
  Needs needs_to_start(size_t offset) const;
  Needs needs_to_end(size_t offset) const;
  bool meets(KeywordId id, Needs needs) const { return (needs & ~automaton_->traits()[id]) == 0; }
  size_t reach_of_exceptions(Hit hit, Needs at_start, size_t covered_until) const;
  KeywordId next_passing(uint32_t start, KeywordId id, Needs needs);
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
  const Window& window_;
  const Automaton* automaton_ = nullptr;
  const Document* document_ = nullptr;
  bool tests_entries_ = false;
  size_t covered_until_ = 0;  // in the whole scanned text
  Buffer<Note> notes_;        // by start
  Buffer<KeywordId> group_;   // what find_passing() found
  CaseCheck case_check_;
};

}  // namespace ac

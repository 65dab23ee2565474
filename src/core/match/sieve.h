// The stage between the scan and the mode. It turns hits into matches: it drops those that cut a
// unit or a word, that are in the wrong case or that an exception covers, and adds the other
// spellings that the options allow.
//
// Most lists need only the boundary test, which is done here. For any other list MatchLister finds
// the matches at each start. A batch could have too many of them to keep, so the sieve keeps the
// longest, and lists the others again if it is asked for them.
//
// Hits come in the order of their starts, so an exception that covers a match has been seen by the
// time the match is, and all there is to remember is how far exceptions have reached. With the
// keyword "pie" and the exception "apple pie", the hit at 0 in "apple pie" covers 9 bytes, and the
// hit at 6 ends within them.
#pragma once

#include <optional>

#include "core/match/match_lister.h"

namespace ac {

class Sieve {
 public:
  Sieve(Host& host, Window& window) : host_(host), window_(window), kept_(host), by_length_(host) {}

  // The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    tests_entries_ = !automaton.traits().empty();
    is_as_written_ = true;
    has_extra_starts_ = false;
    if (tests_entries_) open_lister(document);
  }

  // Returns true if every hit of this window is a match.
  bool is_idle() const { return !tests_entries_ && !window_.has_boundaries(); }

  // Returns what keep_matches() takes next, or nothing at the end of the window.
  std::span<Hit> next_hits(Scanner& scanner) {
    if (has_extra_starts_) [[unlikely]]
      return extras_->next_hits(scanner);
    return scanner.next();
  }

  // Takes every hit of the document, in order. Each hit that it keeps names the longest match at
  // its start; on a tie, the one with the fewest typos and then the lowest id. The functions below
  // take the hits that it kept last.
  std::span<Hit> keep_matches(std::span<Hit> hits) {
    if (tests_entries_) return keep_listed(hits);
    return window_.has_boundaries() ? keep_on_boundaries(hits) : hits;
  }

  // These return how many bytes of the window a match takes, and how many typos it has. It may be
  // any of the matches at a kept hit's start.
  uint32_t length(Hit match) const {
    if (!is_as_written_) [[unlikely]]
      return found_for(match).length;
    return tables().length(match.keyword);
  }
  uint8_t typos(Hit match) const {
    return automaton_->options().typos == 0 ? 0 : found_for(match).typos;
  }

  // Returns true if every entry along the hit's output links is a match.
  bool passes_all_prefixes(Hit hit) const {
    if (!tests_entries_) return !window_.has_boundaries();
    return prefixes_need_no_test(hit.keyword) && kept_at(hit.start).passes_all_prefixes;
  }

  // These two return true only if no other entry matches at the hit's start. Both may return false
  // wrongly. The first is quicker, and the second is wrong less often.
  bool has_no_other_match(Hit hit) const {
    if (!is_as_written_) [[unlikely]]
      return kept_at(hit.start).is_alone && duplicate_count(hit.keyword) == 1;
    return tables().total(hit.keyword) == 1;
  }
  bool is_only_match(Hit hit) const {
    if (tests_entries_ || !window_.is_within_word(hit.start, tables().length(hit.keyword)))
      return has_no_other_match(hit);
    return tables().next_equal(hit.keyword) == kNoKeyword;
  }

  // A match of `keyword` is also a match of each of its duplicates (see EntryTraits). A term of
  // rules has none, unless it speaks for all the terms that fold as it does.
  bool speaks_for_group(KeywordId keyword) const {
    return !tests_entries_ || has(keyword, EntryTraits::kSpeaksForGroup);
  }
  uint32_t duplicate_count(KeywordId keyword) const {
    return tests_entries_ ? automaton_->traits().duplicate_count(tables(), keyword)
                          : tables().total(keyword) - tables().total(tables().shorter(keyword));
  }
  KeywordId next_duplicate(KeywordId keyword, KeywordId id) const {
    return tests_entries_ ? automaton_->traits().next_duplicate(tables(), keyword, id)
                          : tables().next_equal(id);
  }

  // Calls visit(keyword) for the matches at the hit's start, while it returns true: longest first,
  // then by falling id. It visits only the first of each set of duplicates.
  template <class Visit>
  void for_each_match(Hit hit, Visit&& visit) {
    if (tests_entries_) return for_each_listed(kept_at(hit.start), visit);
    for (KeywordId keyword = hit.keyword; keyword != kNoKeyword && visit(keyword);) {
      host_.pace();
      keyword = window_.has_boundaries() ? shorter_on_boundary(hit.start, keyword)
                                         : tables().shorter(keyword);
    }
  }

 private:
  using Found = MatchLister::Found;
  // What is remembered of a start that has matches.
  struct Kept {
    MatchLister::Start start;
    Found longest;
    bool is_alone;  // it is known that nothing else matches there, apart from duplicates
    bool passes_all_prefixes;
  };

  const Tables& tables() const { return automaton_->tables(); }
  bool has(KeywordId id, uint8_t trait) const { return (automaton_->traits()[id] & trait) != 0; }
  bool prefixes_need_no_test(KeywordId leader) const {
    const uint8_t closed = window_.has_boundaries() ? EntryTraits::kAnyClosedEnd : 0;
    return is_as_written_ && !has(leader, EntryTraits::kAnyCaseSensitive | closed);
  }

  // Returns the longest proper prefix of `keyword` that ends a word.
  KeywordId shorter_on_boundary(uint32_t start, KeywordId keyword) const {
    return window_.is_within_word(start, tables().length(keyword))
               ? kNoKeyword
               : walk_to_boundary(start, keyword);
  }
  KeywordId walk_to_boundary(uint32_t start, KeywordId keyword) const;
  std::span<Hit> keep_on_boundaries(std::span<Hit> hits) const;

  void open_lister(const Document& document);
  std::span<Hit> keep_listed(std::span<Hit> hits);
  bool has_compound_unit(uint32_t start, uint32_t length);
  const Kept& kept_at(uint32_t start) const;
  Found found_for(Hit match) const;
  std::span<const Found> list_again(const Kept& kept) const;
  std::span<const Found> list_by_length(const Kept& kept);

  template <class Visit>
  void for_each_listed(const Kept& kept, Visit& visit) {
    const auto visit_backwards = [&](std::span<const Found> found) {
      host_.pace(found.size());
      return std::all_of(found.rbegin(), found.rend(),
                         [&](const Found& each) { return visit(each.keyword); });
    };
    if (kept.is_alone) {
      visit(kept.longest.keyword);
    } else if (!is_as_written_) {
      visit_backwards(list_by_length(kept));
    } else {
      KeywordId leader = kept.start.hit.keyword;
      while (tables().length(leader) > kept.start.cover[0] &&
             visit_backwards(lister_->list_group(kept.start, leader))) {
        leader = tables().shorter(leader);
      }
    }
  }

  Host& host_;
  Window& window_;
  const Automaton* automaton_ = nullptr;
  bool tests_entries_ = false;
  bool is_as_written_ = true;
  bool has_extra_starts_ = false;

  // These two are offsets in the whole scanned text. From the latest hit up to the second, every
  // character is known to be a unit of its own.
  std::array<size_t, kSourceCount> covered_until_{};
  size_t simple_units_until_ = 0;
  Buffer<Kept> kept_;  // by start
  Buffer<Found> by_length_;
  // These only spare searching and listing again.
  mutable size_t last_asked_ = 0;  // a place in kept_
  mutable const Kept* listed_for_ = nullptr;
  mutable std::span<const Found> listed_;
  // These are made when they are first needed.
  std::optional<ExtraStarts> extras_;
  mutable std::optional<MatchLister> lister_;
};

}  // namespace ac

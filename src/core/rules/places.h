#pragma once

#include "core/base/keyed_list.h"
#include "core/rules/rule_tables.h"

namespace ac {

// One end of a match. At a match's beginning, `words` counts the words that have ended, and at its
// end, those that have begun. So only whole words count as lying between two matches, even if a
// wildcard makes a match end inside a word. The count shortens gaps that are beyond every distance,
// so only small differences are exact (see WordCounter).
struct Edge {
  uint64_t offset;
  uint64_t words;
};

// Where a match lies in the scanned text.
struct Extent {
  Edge begin;
  Edge end;
  uint32_t index = 0;  // by which its owner knows the match, if it needs to
};

// How far the matches so far have come.
struct Progress {
  void add(Edge begin, Edge end) {
    words = std::max(words, begin.words);
    widest_match = std::max(widest_match, end.words - begin.words);
  }

  uint64_t words = 0;
  uint64_t widest_match = 0;  // in words
};

// Some matches in the order of their beginnings, and separately their ends, also in order.
struct Extents {
  size_t size() const { return matches.size(); }

  std::span<const Extent> matches;
  std::span<const Edge> ends;
};

// Builds Extents from matches that come in any order.
class ExtentList {
 public:
  explicit ExtentList(Host& host) : host_(host), matches_(host), ends_(host) {}

  void clear() { matches_.clear(); }
  void add(const Extent& match) { matches_.push_back(match); }
  // The result lasts until the next change.
  Extents sorted();

 private:
  Host& host_;
  Buffer<Extent> matches_;
  Buffer<Edge> ends_;
};

// Holds where the terms that are beside a NEAR have been found, and looks them up by term.
class Places {
 public:
  explicit Places(Host& host)
      : host_(host), places_(host), groups_(host), matches_(host), ends_(host) {}

  void clear() {
    places_.clear();
    progress_ = {};
    is_grouped_ = false;
  }
  // Each term's matches must be added in the order of their beginnings.
  void add(TermId term, const Extent& match) {
    places_.push_back({term, match});
    progress_.add(match.begin, match.end);
    is_grouped_ = false;
  }
  size_t size() const { return places_.size(); }
  uint64_t widest_match() const { return progress_.widest_match; }

  // Groups the places by term, which the functions below need after any change. Returns a number
  // that changes whenever the places have.
  uint64_t group();
  Extents of(TermId term) const;
  // Returns how many matches a side of a NEAR has.
  size_t count(const RuleTables& tables, SideTerms terms) const;
  // Returns those matches. They are copied to `room` only if several terms have some.
  Extents merge(const RuleTables& tables, SideTerms terms, ExtentList& room) const;
  // Asks the next drop_until() to spare the term's matches that end at this word or later.
  void spare(TermId term, uint64_t first_word);
  // Of each term's other matches that have ended by `offset`, keeps only the last to end. Returns
  // how many were spared.
  size_t drop_until(uint64_t offset);

 private:
  struct Place {
    TermId term;
    Extent match;
  };
  // A term's part of matches_ and ends_.
  struct Group {
    TermId key;
    size_t first;
    size_t count;
    uint64_t spared_from;
  };

  Host& host_;
  Buffer<Place> places_;
  Progress progress_;
  bool is_grouped_ = false;
  uint64_t grouping_ = 0;
  KeyedList<Group> groups_;
  Buffer<Extent> matches_;
  Buffer<Edge> ends_;
};

// Tells whether one of `matches` begins after `end`, with at most `distance` words between.
bool is_followed(Edge end, std::span<const Extent> matches, uint64_t distance);
// Tells whether one of `ends` comes before `begin`, with at most `distance` words between.
bool is_preceded(Edge begin, std::span<const Edge> ends, uint64_t distance);

}  // namespace ac

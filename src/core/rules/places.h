#pragma once

#include "core/base/keyed_list.h"
#include "core/rules/rule_tables.h"

namespace ac {

// One end of a match. At its beginning, `words` counts those that have ended; at its end, those
// that have begun. So the words between two matches are whole ones, after a wildcard too.
struct Edge {
  uint64_t offset;
  uint64_t words;
};

struct Extent {
  Edge begin;
  Edge end;
};

// Some matches, in the order of their beginnings; and their ends, in the order of those.
struct Extents {
  size_t size() const { return matches.size(); }

  std::span<const Extent> matches;
  std::span<const Edge> ends;
};

// Room to put Extents together from matches in any order.
class ExtentList {
 public:
  explicit ExtentList(Host& host) : host_(host), matches_(host), ends_(host) {}

  void clear() { matches_.clear(); }
  void add(const Extent& match) { matches_.push_back(match); }
  // Valid until the next change.
  Extents sorted();

 private:
  Host& host_;
  Buffer<Extent> matches_;
  Buffer<Edge> ends_;
};

// Where the terms beside a NEAR have been found.
class Places {
 public:
  explicit Places(Host& host)
      : host_(host), places_(host), groups_(host), matches_(host), ends_(host) {}

  void clear() {
    places_.clear();
    is_grouped_ = false;
  }
  // In order of `begin`.
  void add(TermId term, const Extent& match) {
    places_.push_back({term, match});
    is_grouped_ = false;
  }
  size_t size() const { return places_.size(); }

  // Before what follows. Returns a number that changes whenever the places have.
  uint64_t group();
  Extents of(TermId term) const;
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
  bool is_grouped_ = false;
  uint64_t grouping_ = 0;
  KeyedList<Group> groups_;
  Buffer<Extent> matches_;
  Buffer<Edge> ends_;
};

// Whether one of `matches` begins after `end`, with at most `distance` words between.
bool is_followed(Edge end, std::span<const Extent> matches, uint64_t distance);
// Whether one of `ends` comes before `begin`, likewise.
bool is_preceded(Edge begin, std::span<const Edge> ends, uint64_t distance);

}  // namespace ac

// Decides NEAR from where terms were found.
//
// Places are kept, and a NEAR is tested only when a rule asks for it. So that a huge document does
// not fill memory with places, every NEAR is tested whenever enough of them have come to pay for
// that, and only those that a later match could still be near are kept.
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

class Proximity {
 public:
  explicit Proximity(Host& host);

  void start(const RuleTables& tables);
  // In order of `begin`. All matches of a term are of one length.
  void add(TermId term, Edge begin, Edge end);
  // On the matches so far.
  bool holds(uint32_t near);

  size_t place_count() const { return places_.size(); }

 private:
  struct Place {
    TermId term;
    Edge begin;
    Edge end;
  };
  // A term's part of begins_ and ends_.
  struct Group {
    TermId key;
    size_t first;
    size_t count;
  };
  struct Verdict {
    uint32_t key;
    bool holds;
    uint64_t grouping;  // that it was last tested on
  };
  // Each in the order of the document.
  struct Edges {
    std::span<const Edge> begins;
    std::span<const Edge> ends;
  };

  void group_places();
  void settle(uint64_t offset);
  bool test(Near near);
  Edges edges_of(TermId term);
  size_t count_places(uint32_t first_side_term, uint32_t end);
  Edges merge(uint32_t first_side_term, uint32_t end);

  Host& host_;
  const RuleTables* tables_ = nullptr;
  Buffer<Place> places_;
  size_t most_places_ = 0;
  bool is_grouped_ = false;
  uint64_t grouping_ = 0;
  KeyedList<Group> groups_;
  Buffer<Edge> begins_;
  Buffer<Edge> ends_;
  Buffer<Edge> merged_begins_;
  Buffer<Edge> merged_ends_;
  KeyedList<Verdict> verdicts_;
};

}  // namespace ac

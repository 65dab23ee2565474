// A chain is a NEAR or PRE together with those that go on from it, as in `a NEAR/3 b PRE/1 c`. It
// has a side before its first link and a side after each, and most chains have only one link. Its
// last link may be a NOT NEAR, whose right side is then unwanted.
#pragma once

#include "core/rules/places.h"

namespace ac {

struct Chain {
  // Returns the chain that has this link, which must be its first.
  static Chain from(Host& host, const RuleTables& tables, uint32_t first);

  // The wanted sides are numbered from 0 to this.
  uint32_t last_side() const { return last - first + (is_negated ? 0 : 1); }
  // Two matches in one occurrence of the chain have at most this many words between them.
  uint64_t reach(uint64_t widest_match) const {
    // A match that begins inside a word counts one word fewer before it.
    return distance + (last - first + uint64_t{1}) * (widest_match + 2);
  }

  // Its links are [first, last] of the rule tables' nears.
  uint32_t first;
  uint32_t last;
  bool is_negated;
  uint64_t distance;  // the sum over its links
};

// So that memory has a bound whatever the distances, this throws if too many matches are in reach.
void require_few_in_reach(size_t match_count);

// Tells whether a match on one side of the link has a partner among `others`, on its other side.
bool has_partner(Host& host, const Extent& match, bool is_left, const Extents& others, Near link);

// Finds the matches that form a chain. It starts from the side with the fewest, and looks at the
// other sides only around those, so that a rare term beside common ones costs little.
class ChainFollower {
 public:
  // The places must have been grouped before each call. Results last until the next
  // has_pair() or follow().
  ChainFollower(Host& host, const Places& places)
      : host_(host), places_(places), linked_(host), next_linked_(host), unwanted_(host) {}

  // Tells whether a chain of this one link holds. It stops at the first pair that it finds.
  bool has_pair(const RuleTables& tables, Near link);

  // Returns the matches on the last wanted side that end an occurrence of the chain, leaving any
  // NOT NEAR aside. On the way it calls visit(matches) for each side in turn, with matches that
  // are linked all the way to side 0. They include all those that are in a whole occurrence.
  template <class Visit>
  Extents follow(const RuleTables& tables, const Chain& chain, Visit&& visit) {
    Extents linked = first_side(tables, chain);
    for (uint32_t side = 0; linked.size() > 0; ++side) {
      visit(linked);
      if (side == chain.last_side()) break;
      linked = partners(tables, chain, side + 1, linked, false, spare_room());
    }
    return linked;
  }

  // Returns the matches on the unwanted side that are near any of what follow() has returned.
  Extents unwanted_near(const RuleTables& tables, const Chain& chain, const Extents& linked) {
    return partners(tables, chain, chain.last_side() + 1, linked, false, unwanted_);
  }

 private:
  template <class Visit>
  bool for_each_with_partner(std::span<const Extent> matches, bool is_left, const Extents& others,
                             Near link, Visit&& visit) const;
  Extents first_side(const RuleTables& tables, const Chain& chain);
  Extents partners(const RuleTables& tables, const Chain& chain, uint32_t side,
                   const Extents& others, bool is_left, ExtentList& room) const;
  // Returns whichever list does not hold the latest result.
  ExtentList& spare_room() { return (uses_next_ = !uses_next_) ? next_linked_ : linked_; }

  Host& host_;
  const Places& places_;
  ExtentList linked_;
  ExtentList next_linked_;
  bool uses_next_ = false;
  ExtentList unwanted_;
};

}  // namespace ac

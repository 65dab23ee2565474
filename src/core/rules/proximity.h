// Decides whether a NEAR or PRE holds, from where its terms were found.
//
// Places are kept, and a chain is tested only when a running rule asks for it. So that a huge
// document does not fill memory with places, all chains are settled whenever enough places have
// come to pay for that. Each is tested on the text so far, and only the places that can still
// matter are kept: for a single link, the last of each term; for a longer chain or a NOT NEAR,
// those within its reach.
#pragma once

#include "core/rules/chain.h"

namespace ac {

class Proximity {
 public:
  explicit Proximity(Host& host)
      : host_(host), places_(host), follower_(host, places_), verdicts_(host) {}

  void start(const RuleTables& tables);
  // Matches must be added in the order of their beginnings.
  void add(TermId term, Edge begin, Edge end);
  // Tells whether the chain with this first link holds. Before the end of the document, it tells
  // whether the chain holds whatever else is found.
  bool holds(uint32_t near, bool is_at_end);

  size_t place_count() const { return places_.size(); }

 private:
  struct Verdict {
    uint32_t key;
    bool holds;
    uint64_t grouping;  // of the places that it was last tested on
    // A NOT NEAR has judged the matches that end before this word, and may have lost their
    // partners.
    uint64_t judged_until;
  };

  void settle(uint64_t offset);
  bool test(const Chain& chain, uint64_t judged_until, uint64_t open_from);

  Host& host_;
  const RuleTables* tables_ = nullptr;
  Places places_;
  size_t most_places_ = 0;
  Progress progress_;
  ChainFollower follower_;
  KeyedList<Verdict> verdicts_;
};

}  // namespace ac

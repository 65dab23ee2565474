// Decides NEAR from where terms were found.
//
// Places are kept, and a NEAR is tested only when a rule asks for it. So that a huge document does
// not fill memory with places, every NEAR is settled whenever enough of them have come to pay for
// that, and only those that can still matter are kept: for a pair, the last of each term; for a
// chain or a NOT NEAR, those within its reach.
#pragma once

#include "core/rules/places.h"

namespace ac {

class Proximity {
 public:
  explicit Proximity(Host& host)
      : host_(host),
        places_(host),
        side_(host),
        linked_(host),
        next_linked_(host),
        verdicts_(host) {}

  void start(const RuleTables& tables);
  // In order of `begin`.
  void add(TermId term, Edge begin, Edge end);
  // Of the chain with this first link. Before the end, whether it holds whatever else is found.
  bool holds(uint32_t near, bool is_at_end);

  size_t place_count() const { return places_.size(); }

 private:
  // Its links are [first, last].
  struct Chain {
    uint32_t first;
    uint32_t last;
    bool is_negated;  // its last link is
    uint64_t distance;
  };
  // How far the document has been read.
  struct Progress {
    uint64_t words = 0;
    uint64_t widest_match = 0;  // in words
  };
  struct Verdict {
    uint32_t key;
    bool holds;
    uint64_t grouping;  // that it was last tested on
  };

  Chain chain_from(uint32_t first) const;
  static uint64_t first_word_in_reach(const Chain& chain, Progress progress);
  void settle(uint64_t offset);
  bool test(const Chain& chain, uint64_t open_from);
  bool test_pair(Near near);
  bool test_chain(const Chain& chain, uint64_t open_from);
  size_t count_places(uint32_t first_side_term, uint32_t end) const;
  Extents merge(uint32_t first_side_term, uint32_t end, ExtentList& room) const;

  Host& host_;
  const RuleTables* tables_ = nullptr;
  Places places_;
  size_t most_places_ = 0;
  Progress progress_;
  Progress settled_;
  ExtentList side_;
  ExtentList linked_;
  ExtentList next_linked_;
  KeyedList<Verdict> verdicts_;
};

}  // namespace ac

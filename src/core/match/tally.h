#pragma once

#include "core/match/keyed_list.h"
#include "core/match/search.h"

namespace ac {

struct KeywordCount {
  KeywordId keyword;
  uint64_t count;
};

// Counts matches by keyword. A hit is one visit to its longest keyword, and visits are added along
// the output links at the end, so the cost follows the text and the keywords that occur: neither
// the number of matches nor the size of the list.
class Tally {
 public:
  explicit Tally(Host& host) : visited_(host), order_(host), counts_(host) {}

  // The keywords that occur, by id. Valid until the next call.
  std::span<const KeywordCount> count(Search& search, const Automaton& automaton,
                                      const Document& document, Mode mode);

 private:
  struct Visited {
    KeywordId key;
    uint64_t with_prefixes;  // visits that its prefixes share
    uint64_t alone;
  };

  void pass_visits_to_prefixes(Host& host, const Tables& tables);

  KeyedList<Visited> visited_;
  Buffer<uint64_t> order_;
  Buffer<KeywordCount> counts_;
};

}  // namespace ac

#pragma once

#include "core/base/keyed_list.h"
#include "core/match/search.h"

namespace ac {

// How many matches have this entry and spelling.
struct KeywordCount {
  KeywordId entry;
  TermId spelling;
  uint64_t count;
};

// Counts matches by keyword. A hit is one visit to its longest keyword, and visits are added along
// the output links at the end. So the cost follows the text and the keywords that occur, and
// neither the number of matches nor the size of the list.
class Tally {
 public:
  explicit Tally(Host& host) : visited_(host), ranked_(host), order_(host), counts_(host) {}

  // Returns the keywords that occur, in order of rank. They last until the next call.
  std::span<const KeywordCount> count(Search& search, const Automaton& automaton,
                                      const Document& document, Mode mode);

  // Calls visit(entry), in order, for each keyword that occurs or each rule that holds.
  template <class Visit>
  void for_each_id(Search& search, const Automaton& automaton, const Document& document, Mode mode,
                   Visit&& visit) {
    if (automaton.rules() != nullptr) {
      for (const KeywordId rule : search.holding_rules(automaton, document)) visit(rule);
    } else {
      for (const KeywordCount& each : count(search, automaton, document, mode)) visit(each.entry);
    }
  }

 private:
  struct Visited {
    KeywordId key;
    uint64_t with_prefixes;  // visits that its prefixes share
    uint64_t alone;
  };
  struct Ranked {
    uint64_t key;  // a match's rank
    KeywordCount counted;
  };

  void count_stream(Search& search, const Automaton& automaton, const Document& document,
                    Mode mode);
  void count_hits(Host& host, KeywordSearch& keywords, Mode mode);
  void pass_visits_to_prefixes(Host& host, const Tables& tables);

  KeyedList<Visited> visited_;
  KeyedList<Ranked> ranked_;
  Buffer<uint64_t> order_;
  Buffer<KeywordCount> counts_;
};

}  // namespace ac

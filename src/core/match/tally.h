#pragma once

#include "core/base/keyed_list.h"
#include "core/match/search.h"

namespace ac {

struct KeywordCount {
  KeywordId keyword;
  TermId term;  // if `keyword` is a rule, which of its keywords is counted
  uint64_t count;
};

// Counts matches by keyword. A hit is one visit to its longest keyword, and visits are added along
// the output links at the end, so the cost follows the text and the keywords that occur: neither
// the number of matches nor the size of the list.
class Tally {
 public:
  explicit Tally(Host& host) : visited_(host), ranked_(host), order_(host), counts_(host) {}

  // The keywords that occur, by id. Valid until the next call.
  std::span<const KeywordCount> count(Search& search, const Automaton& automaton,
                                      const Document& document, Mode mode);

  // Calls visit(id), in order, for each keyword that occurs or each rule that holds.
  template <class Visit>
  void for_each_id(Search& search, const Automaton& automaton, const Document& document, Mode mode,
                   Visit&& visit) {
    if (automaton.rules() != nullptr) {
      for (const KeywordId rule : search.holding_rules(automaton, document)) visit(rule);
    } else {
      for (const KeywordCount& each : count(search, automaton, document, mode)) visit(each.keyword);
    }
  }

 private:
  struct Visited {
    KeywordId key;
    uint64_t with_prefixes;  // visits that its prefixes share
    uint64_t alone;
  };

  struct Ranked {
    uint64_t key;  // a MergedMatch's rank
    KeywordCount counted;
  };

  std::span<const KeywordCount> count_edited(Search& search);
  std::span<const KeywordCount> count_terms(Search& search);
  void pass_visits_to_prefixes(Host& host, const Tables& tables);

  KeyedList<Visited> visited_;
  KeyedList<Ranked> ranked_;
  Buffer<uint64_t> order_;
  Buffer<KeywordCount> counts_;
};

}  // namespace ac

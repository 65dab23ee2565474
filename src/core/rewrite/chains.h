#pragma once

#include "core/match/search.h"

namespace ac {

// A match together with all that overlap it, or overlap those. It is named after the first.
struct Chain : Match {
  TermId term;  // if `keyword` is a rule, which of its keywords that match is
};

// Calls visit(chain) in order. Before that, widen(chain, match) may move the ends of each match
// outwards; `chain` is the one that it would join.
template <class Widen, class Visit>
void for_each_chain(Search& search, const Automaton& automaton, const Document& document, Mode mode,
                    Widen&& widen, Visit&& visit) {
  Chain chain{{0, 0, kNoKeyword}, kNoKeyword};
  search.open(automaton, document, mode);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      Match match = search.locate(hit);
      if (match.end <= chain.end) continue;
      widen(chain, match);
      if (match.begin < chain.end) {
        chain.end = match.end;
        continue;
      }
      if (chain.keyword != kNoKeyword) visit(chain);
      chain = {match, search.is_edited() ? search.merger().longest().term : hit.keyword};
    }
  }
  if (chain.keyword != kNoKeyword) visit(chain);
}

template <class Visit>
void for_each_chain(Search& search, const Automaton& automaton, const Document& document, Mode mode,
                    Visit&& visit) {
  for_each_chain(
      search, automaton, document, mode, [](const Chain&, Match&) {}, visit);
}

}  // namespace ac

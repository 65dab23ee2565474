#pragma once

#include "core/match/search.h"

namespace ac {

// A match together with all that overlap it, or overlap those. It is named after the first.
struct Cluster : Match {
  TermId term;  // if `keyword` is a rule, which of its keywords that match is
};

// Calls visit(cluster) in order. Before that, widen(cluster, match) may move the ends of each match
// outwards; `cluster` is the one that it would join.
template <class Widen, class Visit>
void for_each_cluster(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, Widen&& widen, Visit&& visit) {
  Cluster cluster{{0, 0, kNoKeyword}, kNoKeyword};
  search.open(automaton, document, mode);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      Match match = search.locate(hit);
      if (match.end <= cluster.end) continue;
      widen(cluster, match);
      if (match.begin < cluster.end) {
        cluster.end = match.end;
        continue;
      }
      if (cluster.keyword != kNoKeyword) visit(cluster);
      cluster = {match, search.is_edited() ? search.merger().longest().term : hit.keyword};
    }
  }
  if (cluster.keyword != kNoKeyword) visit(cluster);
}

template <class Visit>
void for_each_cluster(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, Visit&& visit) {
  for_each_cluster(
      search, automaton, document, mode, [](const Cluster&, Match&) {}, visit);
}

}  // namespace ac

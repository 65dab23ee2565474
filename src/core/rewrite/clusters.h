// A cluster is a match together with all that overlap it, or overlap those. Matches that only touch
// are in different clusters. It is passed as its first match, with the end of the whole cluster.
#pragma once

#include "core/match/search.h"

namespace ac {

// Calls visit(cluster) in order. Before a match joins or starts a cluster, widen(cluster, match)
// may move its ends outwards, where `cluster` is the latest one.
template <class Widen, class Visit>
void for_each_cluster(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, Widen&& widen, Visit&& visit) {
  Match cluster{0, 0, kNoKeyword};
  const auto add = [&](Match match) {
    if (match.end <= cluster.end) return;
    widen(cluster, match);
    if (match.begin < cluster.end) {
      cluster.end = match.end;
      return;
    }
    if (cluster.entry != kNoKeyword) visit(cluster);
    cluster = match;
  };
  search.for_each_match(automaton, document, {.mode = mode, .longest_only = true}, add);
  if (cluster.entry != kNoKeyword) visit(cluster);
}

template <class Visit>
void for_each_cluster(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, Visit&& visit) {
  for_each_cluster(
      search, automaton, document, mode, [](const Match&, Match&) {}, visit);
}

}  // namespace ac

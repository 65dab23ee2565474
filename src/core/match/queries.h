// Whether, how often and where keywords occur.
#pragma once

#include <functional>
#include <optional>

#include "core/match/search.h"

namespace ac {

// A match as SQL reports it: positions count characters, from 1.
struct Occurrence {
  KeywordId keyword;
  size_t position;
  size_t length;
  std::string_view matched;
  TermId term = kNoKeyword;  // if `keyword` is a rule, which of its keywords this is
};

// With rules, whether one holds, which it may with no match.
bool contains(Search& search, const Automaton& automaton, const Document& document);

// How many occurrences for_each_occurrence() would give.
uint64_t count_matches(Search& search, const Automaton& automaton, const Document& document,
                       Mode mode);

// By position, then length, then id. The document must be in memory.
void for_each_occurrence(Search& search, const Automaton& automaton, const Document& document,
                         Mode mode, const std::function<void(const Occurrence&)>& visit);

// The first leftmost-longest occurrence. Its text is put in `matched`.
std::optional<Occurrence> first_occurrence(Search& search, const Automaton& automaton,
                                           const Document& document, Bytes& matched);

}  // namespace ac

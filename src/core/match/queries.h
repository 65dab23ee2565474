// Whether, how often and where keywords occur.
#pragma once

#include <functional>
#include <optional>

#include "core/match/search.h"

namespace ac {

// A match as SQL reports it: positions count characters, from 1.
struct Occurrence {
  KeywordId entry;
  TermId spelling;
  size_t position;
  size_t length;
  std::string_view matched;
};

// Tells whether there is a match or, with rules, whether one holds.
bool contains(Search& search, const Automaton& automaton, const Document& document);

// Returns how many occurrences for_each_occurrence() would give.
uint64_t count_matches(Search& search, const Automaton& automaton, const Document& document,
                       Mode mode);

// Visits the occurrences by position, then length, then id. The document must be in memory.
void for_each_occurrence(Search& search, const Automaton& automaton, const Document& document,
                         Mode mode, const std::function<void(const Occurrence&)>& visit);

// Returns the first leftmost-longest occurrence, whose text it puts in `matched`.
std::optional<Occurrence> first_occurrence(Search& search, const Automaton& automaton,
                                           const Document& document, Bytes& matched);

}  // namespace ac

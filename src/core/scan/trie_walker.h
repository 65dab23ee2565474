#pragma once

#include <span>

#include "core/scan/hit.h"

namespace ac {

// Follows gotos from the root at each candidate until there is none. The walks are independent, so
// when there are many they advance in step: their cache misses overlap and no branch depends on the
// text.
class TrieWalker {
 public:
  // `candidates` are offsets from text.from. Writes their hits and returns how many, or kOverBudget
  // if that takes over `budget` steps: walks overlap, so their steps are not bounded by the text.
  size_t walk(const Tables& tables, const Haystack& text, std::span<const uint16_t> candidates,
              size_t budget, Hit* hits);

 private:
  size_t walk_in_step(const Tables& tables, const Haystack& text,
                      std::span<const uint16_t> candidates, size_t budget, Hit* hits);

  // Of the walks still going.
  std::array<State, kBatchSize> states_;
  std::array<uint32_t, kBatchSize> offsets_;
  std::array<State, kBatchSize> reached_;  // by offset
};

// Takes one walk to its end, from the byte at `position`. False if the budget ends it first.
inline bool finish_walk(const Tables& tables, const Haystack& text, State& state, size_t position,
                        size_t& budget) {
  const size_t first = position;
  const size_t limit = std::min<size_t>(text.size, first + budget);
  while (position < limit && tables.advance(state, text.bytes[position])) ++position;
  budget -= position - first;
  return budget > 0;
}

// Whether a keyword starts at `position`. Gives up, saying no, when `budget` steps are used up.
inline bool starts_keyword(const Tables& tables, const Haystack& text, size_t position,
                           size_t& budget) {
  const size_t limit = std::min<size_t>(text.size, position + budget);
  const size_t start = position;
  for (State state = kRoot; position < limit && tables.advance(state, text.bytes[position++]);) {
    if (tables.node(state).holds_match()) return true;
  }
  budget -= position - start;
  return false;
}

}  // namespace ac

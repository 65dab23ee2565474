#pragma once

#include <span>

#include "core/scan/hit.h"

namespace ac {

// With kAny, hits after the first may be left out, and its keyword need not be the longest.
enum class Want : uint8_t { kAll, kAny };

// Follows gotos from the root at each candidate until there is none. The walks are independent, so
// when there are many they advance in step: their cache misses overlap and no branch depends on the
// text.
class TrieWalker {
 public:
  // `candidates` are offsets from text.from. Writes their hits and returns how many, or kOverBudget
  // if that takes over `budget` steps: walks overlap, so their steps are not bounded by the text.
  size_t walk(const Tables& tables, const Haystack& text, std::span<const uint16_t> candidates,
              Want want, size_t budget, Hit* hits);

 private:
  size_t walk_in_step(const Tables& tables, const Haystack& text,
                      std::span<const uint16_t> candidates, size_t budget, Hit* hits);

  struct Walk {
    State state;
    uint32_t offset;
  };

  std::array<std::array<Walk, kBatchSize>, 2> walks_;  // those still going, before and after a step
  std::array<State, kBatchReach> reached_;             // by offset
};

}  // namespace ac

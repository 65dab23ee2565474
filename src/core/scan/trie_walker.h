#pragma once

#include <optional>
#include <span>

#include "core/scan/hit.h"

namespace ac {

// Follows gotos from the root at each candidate until there is none. The walks are independent and
// advance in step, so their cache misses overlap and no branch depends on the text.
class TrieWalker {
 public:
  // `candidates` are offsets from text.from. Writes their hits and returns how many, or nothing if
  // that takes over `budget` steps: walks overlap, so their steps are not bounded by the text.
  std::optional<size_t> walk(const Tables& tables, const Haystack& text,
                             std::span<const uint16_t> candidates, size_t budget, Hit* hits);

 private:
  struct Walk {
    State state;
    uint32_t offset;
  };

  std::array<Walk, kBatchSize> walks_;
  std::array<State, kBatchSize> reached_;  // by offset
};

}  // namespace ac

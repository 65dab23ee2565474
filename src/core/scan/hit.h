#pragma once

#include "core/format/tables.h"

namespace ac {

// The longest keyword that starts at an offset. The others there are its prefixes, which its
// output links give, so a text has at most one hit a byte however many matches it holds.
struct Hit {
  uint32_t start;
  KeywordId keyword;
};

// An ASCII capital differs from its small letter in this bit.
inline constexpr uint8_t kCaseBit = 0x20;

inline bool is_ascii_letter(uint8_t byte) {
  return static_cast<uint8_t>((byte | kCaseBit) - 'a') <= 'z' - 'a';
}

// Text to scan for the keywords that start in [from, until).
struct Haystack {
  const uint8_t* rest() const { return bytes + from; }
  size_t rest_size() const { return size - from; }

  const uint8_t* bytes = nullptr;
  uint32_t size = 0;
  uint32_t from = 0;
  uint32_t until = 0;
  // If matches start only at words, this is the text's boundary map. The scan may then leave out
  // hits that lie between two ASCII letters there.
  const uint8_t* words = nullptr;
};

// A batch has at most kBatchSize candidates, so that scratch arrays stay in the cache, and covers
// at most kBatchReach offsets.
inline constexpr uint32_t kBatchSize = 1024;
inline constexpr uint32_t kBatchReach = 4 * kBatchSize;
// This is returned in place of a batch's number of hits. A std::optional stalled on every row.
inline constexpr size_t kOverBudget = ~size_t{0};

}  // namespace ac

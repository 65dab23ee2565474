// A Bloom filter of the first bytes of a list's long keywords, two bits in one word each. A screen
// sees too few bytes to tell hashes, DNA or URLs apart; this spares those the walk down a trie that
// is not in the cache.
#pragma once

#include <algorithm>

#include "core/base/bytes.h"

namespace ac {

struct PrefixFilter {
  static constexpr uint32_t kNarrowest = 6;
  static constexpr uint32_t kWidest = 32;
  static constexpr uint32_t kMostLogWords = 22;

  bool exists() const { return width != 0; }
  size_t stored_size() const { return exists() ? sizeof(uint32_t) << log_words : 0; }

  // A prefix is read in pieces, of which the last is masked. A keyword shorter than `width` is held
  // by as many whole pieces as it has. One that has none goes around the filter.
  static constexpr uint32_t kPieceSize = 8;
  size_t piece_count() const { return (width + kPieceSize - 1) / kPieceSize; }
  uint32_t shortest_held() const { return std::min<uint32_t>(width, kPieceSize); }
  uint64_t last_mask() const { return ~uint64_t{0} >> (-8 * width & 63); }

  // A prefix's hash is the sum of its pieces'.
  [[gnu::always_inline]] static uint64_t hash_of(const uint8_t* prefix, size_t piece,
                                                 uint64_t mask = ~uint64_t{0}) {
    constexpr uint64_t kOdd[] = {0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93,
                                 0xA0761D6478BD642F};
    return (load<uint64_t>(prefix + kPieceSize * piece) & mask) * kOdd[piece];
  }

  size_t word_offset(uint64_t hash) const { return sizeof(uint32_t) * (hash >> (64 - log_words)); }
  static uint32_t first_bit(uint64_t hash) { return hash >> 32 & 31; }
  static uint32_t second_bit(uint64_t hash) { return hash >> 37 & 31; }
  // Returns 1 when the prefix may be among `words`, else 0.
  uint32_t test(const uint8_t* words, uint64_t hash) const {
    const auto word = load<uint32_t>(words + word_offset(hash));
    return word >> first_bit(hash) & word >> second_bit(hash) & 1;
  }

  uint8_t width;  // 0 when there is no filter
  uint8_t log_words;
  // Bit n is set if some keyword is held by pieces 0 to n alone.
  uint8_t early_ends;
  // The screen's buckets of the keywords that go around the filter.
  uint8_t short_buckets;
};

}  // namespace ac

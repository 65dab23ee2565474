// The two tests that a position must pass before the trie is walked from it. Either may pass a
// position where no keyword starts; neither fails one where a keyword does.
#pragma once

#include <array>

#include "core/bytes.h"

namespace ac {

// Keywords are spread over eight buckets, a bit each. The byte at a keyword's offset `probe` sets
// its bucket's bit in low[probe] and high[probe], by nibble. A position passes when some bucket's
// bit is set for the byte at every probe.
struct NibbleFilter {
  static constexpr uint32_t kProbes = 6;
  static constexpr uint32_t kBuckets = 8;
  using Row = std::array<uint8_t, 16>;

  std::array<Row, kProbes> low;
  std::array<Row, kProbes> high;
};

// A Bloom filter of keyword prefixes, two bits in one word each. A keyword is entered at the
// largest of a few widths that fits it, so that short keywords do not blunt the test for long ones.
struct PrefixFilter {
  static constexpr uint32_t kMaxWidths = 3;
  static constexpr uint32_t kWidest = 16;
  static constexpr uint32_t kMaxLogWords = 22;

  struct Mask {
    uint64_t first;
    uint64_t second;
  };

  static Mask mask_for(uint32_t width) {
    const auto bytes = [](uint32_t count) {
      return count >= 8 ? ~uint64_t{0} : (uint64_t{1} << 8 * count) - 1;
    };
    return {bytes(width), width > 8 ? bytes(width - 8) : 0};
  }

  // Of the two words at a position, masked to a width.
  static uint64_t hash(uint64_t first, uint64_t second) {
    return first * 0x9E3779B97F4A7C15 + second * 0xC2B2AE3D27D4EB4F;
  }
  static size_t word_of(uint64_t hash, uint32_t log_words) { return hash >> (64 - log_words); }
  static uint32_t first_bit(uint64_t hash) { return hash >> 32 & 31; }
  static uint32_t second_bit(uint64_t hash) { return hash >> 37 & 31; }

  // 1 when the prefix may be in the filter, else 0.
  uint32_t test(uint64_t hash) const {
    const auto word = load<uint32_t>(words + 4 * word_of(hash, log_words));
    return word >> first_bit(hash) & word >> second_bit(hash) & 1;
  }

  const uint8_t* words = nullptr;
  uint32_t log_words = 0;
  uint32_t width_count = 0;
  std::array<Mask, kMaxWidths> masks{};
};

}  // namespace ac

// The test that every offset of a text takes. Keywords are spread over eight buckets, and a screen
// gives each offset a byte with a bit set for each bucket that has no keyword starting there. It
// may fail to rule a bucket out, but never rules out a keyword that is there.
#pragma once

#include <array>

#include "core/base/bytes.h"

namespace ac {

inline constexpr uint32_t kBuckets = 8;
inline constexpr uint8_t kAllBuckets = 255;

enum class ScreenKind : uint8_t { kBytes, kNibbles, kGrams };
// How text is screened before it is folded. Two bytes, so that the plan has no padding.
enum class SkimKind : uint16_t { kNone, kBytes, kNibbles };

// Looks up both nibbles of three bytes, a vector at a time: the quickest test there is, but a few
// dozen ordinary words accept nearly every nibble.
struct NibbleScreen {
  static constexpr uint32_t kProbes = 3;
  static constexpr uint32_t kReach = 32;
  using Row = std::array<uint8_t, 16>;

  uint8_t ruled_out(size_t probe, uint8_t byte) const {
    return low[probe][byte & 15] | high[probe][byte >> 4];
  }

  std::array<Row, kProbes> low;
  std::array<Row, kProbes> high;
  std::array<uint8_t, kProbes> places;  // in a keyword; ascending, and below kReach
  // For ScreenKind::kBytes, where each probe accepts one byte.
  std::array<uint8_t, kProbes> only_bytes;
};

// Looks up the three bytes at each offset in a table. An entry has a byte for each of a keyword's
// first five places, so that one lookup counts towards five offsets, and a long keyword is tested
// on seven bytes whatever short ones the list has.
struct GramScreen {
  static constexpr uint32_t kPlaces = 5;
  static constexpr uint32_t kLeastBits = 12;
  static constexpr uint32_t kMostBits = 15;
  // An entry is its places, last first, then zeros: reading it up to three bytes early shifts it.
  static constexpr size_t kEntrySize = 8;

  // The low bits of each byte, unmixed, so that a keyword that ends inside a gram takes few
  // entries, and all grams that start with the same two bytes share a cache line.
  static constexpr uint32_t kSecondBits = 5;
  static constexpr uint32_t kThirdBits = 3;
  uint8_t first_mask() const { return (1U << (bits - kSecondBits - kThirdBits)) - 1; }
  size_t index_of(uint8_t first, uint8_t second, uint8_t third) const {
    return (first & first_mask()) << 8 |
           static_cast<uint8_t>(second << kThirdBits | (third & ((1U << kThirdBits) - 1)));
  }

  // The table starts with an entry of zeros.
  static size_t entry_offset(size_t index) { return kEntrySize * (index + 1); }
  static size_t byte_offset(size_t index, size_t place) {
    return entry_offset(index) + kPlaces - 1 - place;
  }
  bool exists() const { return bits != 0; }
  size_t stored_size() const { return exists() ? entry_offset(size_t{1} << bits) : 0; }

  uint8_t bits;
};

}  // namespace ac

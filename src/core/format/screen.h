// A screen is the quick test that every offset of a text takes, before the trie is walked from the
// few that pass. Keywords are spread over eight buckets, and a screen gives each offset a byte,
// with a bit set for each bucket that has no keyword starting there. An offset passes unless all
// eight are set. A screen may fail to rule a bucket out, but never rules out a keyword that is
// there.
//
// A place is a position within a keyword. Say that bucket 0 holds "cat" and "dog". A screen that
// looks at places 0 to 2 rules it out at "cup", since neither has "u" at place 1, but may not at
// "cot". The idea is that of Hyperscan's Teddy and FDR. compile/scan_plan.cpp chooses a list's
// screen.
#pragma once

#include <algorithm>
#include <array>

#include "core/base/bytes.h"

namespace ac {

inline constexpr uint32_t kBuckets = 8;
inline constexpr uint8_t kAllBuckets = 255;

// kBytes is a nibble screen that accepts one byte at each place. With kEvenGrams, the gram screen
// looks up every other offset.
enum class ScreenKind : uint8_t { kBytes, kNibbles, kGrams, kEvenGrams };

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
  // Under ScreenKind::kBytes, this is the one byte that each probe accepts.
  std::array<uint8_t, kProbes> only_bytes;
};

// Looks up the three bytes at an offset in a table. An entry has a byte for each of eight places in
// a keyword, so that one lookup counts towards eight offsets, and a long keyword is tested on up to
// ten bytes whatever short ones the list has.
//
// Lookups are most of a scan's time, so a list that can afford it has one at every other offset. A
// keyword then meets half of its places, and the first of them is the byte before it.
struct GramScreen {
  static constexpr uint32_t kPlaces = 8;
  static constexpr uint32_t kReach = kPlaces + 2;
  static constexpr uint32_t kLeastBits = 12;
  static constexpr uint32_t kMostBits = 15;

  // An index is the low bits of each byte, unmixed, so that a keyword that ends inside a gram takes
  // few entries, and all grams that start with the same two bytes share a cache line.
  static constexpr uint32_t kSecondBits = 5;
  static constexpr uint32_t kThirdBits = 3;
  uint8_t first_mask() const { return (1U << (bits - kSecondBits - kThirdBits)) - 1; }
  size_t index_of(uint8_t first, uint8_t second, uint8_t third) const {
    return (first & first_mask()) << 8 |
           static_cast<uint8_t>(second << kThirdBits | (third & ((1U << kThirdBits) - 1)));
  }

  // An entry is its places, last first. Place p is the gram that starts p + 1 - stride bytes into a
  // keyword.
  static size_t byte_offset(size_t index, size_t place) {
    return kPlaces * (index + 1) - 1 - place;
  }
  bool exists() const { return bits != 0; }
  size_t stored_size() const { return exists() ? size_t{kPlaces} << bits : 0; }

  uint8_t bits;
  uint8_t stride;
};

// This screen is for AVX-512, where one instruction looks 64 bytes up in a table of 128. Each of a
// few hashes has a table for each of a keyword's first eight places, indexed by the hash of its
// bytes so far.
struct RegisterScreen {
  static constexpr uint32_t kPlaces = 8;
  static constexpr size_t kTableSize = 128;
  static constexpr size_t kMostHashes = 3;
  static constexpr size_t kMostSize = kTableSize * kPlaces * kMostHashes;
  // The byte at each place is multiplied by one of these, in the field of 256 elements that GFNI
  // uses. No two ASCII bytes have products that agree in the seven bits that index a table.
  static constexpr std::array<uint8_t, kPlaces> kFactors{0x55, 0x16, 0xBD, 0x0E,
                                                         0x07, 0x30, 0x86, 0xF8};

  // Adds the byte at a place to the hashes, which start from zeros. The first hash sums the
  // products, and each of the others sums the one before it, as in Fletcher's checksum.
  using Hashes = std::array<uint8_t, kMostHashes>;
  static void extend(Hashes& hashes, size_t place, uint8_t byte) {
    static constexpr auto kProducts = [] {
      std::array<std::array<uint8_t, 256>, kPlaces> products{};
      for (size_t row = 0; row < products.size(); ++row) {
        for (size_t value = 1; value < 256; ++value) {
          const uint8_t half = products[row][value / 2];
          products[row][value] = half << 1 ^ half / 128 * 0x1B ^ value % 2 * kFactors[row];
        }
      }
      return products;
    }();
    hashes[0] ^= kProducts[place][byte];
    hashes[1] += hashes[0];
    hashes[2] ^= hashes[1];
  }

  static size_t table_offset(size_t which, size_t place) {
    return kTableSize * (kPlaces * which + place);
  }
  static size_t byte_offset(size_t which, size_t place, uint8_t hash) {
    return table_offset(which, place) + hash % kTableSize;
  }
  bool exists() const { return hashes != 0; }
  size_t stored_size() const { return table_offset(hashes, 0); }

  uint8_t hashes;
};

}  // namespace ac

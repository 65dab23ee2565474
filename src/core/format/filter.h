// The tests that an offset must pass before the trie is walked from it. Each may pass an offset
// where no keyword starts; none fails one where a keyword does.
#pragma once

#include <algorithm>
#include <array>

#include "core/base/bytes.h"

namespace ac {

// Keywords are spread over eight buckets, a bit each. The byte at a keyword's offset `probe` sets
// its bucket's bit in low[probe] and high[probe], by nibble. An offset passes when some bucket's
// bit is set for the byte at every probe.
struct NibbleFilter {
  static constexpr uint32_t kProbes = 6;
  static constexpr uint32_t kBuckets = 8;
  using Row = std::array<uint8_t, 16>;

  std::array<Row, kProbes> low;
  std::array<Row, kProbes> high;
  // Buckets of the keywords too short for the coarse filter, which their offsets go around.
  uint32_t short_buckets;
};

// The first bytes of a keyword, or of the text at an offset.
struct Head {
  static constexpr uint32_t kSize = 16;

  // Ones in the first `width` bytes, of at most kSize.
  static Head mask(size_t width) {
    static constexpr std::array<Head, 2> kOnesThenZeros{{{~uint64_t{0}, ~uint64_t{0}}, {0, 0}}};
    return load<Head>(reinterpret_cast<const uint8_t*>(kOnesThenZeros.data()) + kSize - width);
  }

  uint64_t low;
  uint64_t high;
};

// A Bloom filter of keyword prefixes, two bits in one word each. A keyword is entered at the
// largest of the filter's widths that fits it.
class PrefixFilter {
 public:
  static constexpr uint32_t kMaxWidths = 4;
  static constexpr uint32_t kWidest = 64;
  static constexpr uint32_t kMaxLogWords = 22;

  struct Shape {
    size_t stored_size() const { return width_count == 0 ? 0 : sizeof(uint32_t) << log_words; }

    uint16_t log_words;
    uint16_t width_count;                    // 0 when there is no filter
    std::array<uint8_t, kMaxWidths> widths;  // ascending
  };

  // A prefix is read as 8-byte words, the last one masked. Its hash is the sum of their terms.
  static uint64_t term(uint64_t word, size_t place) { return word * kMultipliers[place]; }
  static uint64_t hash_of(Head head, Head mask) {
    return term(head.low & mask.low, 0) + term(head.high & mask.high, 1);
  }
  static size_t last_place(uint32_t width) { return (width - 1) / 8; }
  static uint64_t last_mask(uint32_t width) { return ~uint64_t{0} >> (-8 * width & 63); }

  static size_t word_of(uint64_t hash, uint32_t log_words) { return hash >> (64 - log_words); }
  static uint32_t first_bit(uint64_t hash) { return hash >> 32 & 31; }
  static uint32_t second_bit(uint64_t hash) { return hash >> 37 & 31; }

  PrefixFilter() = default;
  PrefixFilter(const uint8_t* words, Shape shape) : words_(words), shape_(shape) {
    for (size_t index = 0; index < kMaxWidths && exists(); ++index) {
      const uint32_t width = shape.widths[std::min<size_t>(index, shape.width_count - 1)];
      last_words_[index] = {last_place(width), last_mask(width)};
      head_masks_[index] = Head::mask(std::min(width, Head::kSize));
    }
  }

  struct LastWord {
    size_t place;
    uint64_t mask;
  };
  // Missing widths repeat the last, so that loops have a fixed shape.
  const LastWord& last_word(size_t index) const { return last_words_[index]; }
  // The same, for a filter whose widths all fit a Head.
  Head head_mask(size_t index) const { return head_masks_[index]; }
  bool fits_head() const { return last_words_.back().place <= last_place(Head::kSize); }

  const Shape& shape() const { return shape_; }
  const uint8_t* words() const { return words_; }
  bool exists() const { return shape_.width_count != 0; }

  // 1 when the prefix may be in the filter, else 0.
  uint32_t test(uint64_t hash) const {
    const auto word = load<uint32_t>(words_ + sizeof(uint32_t) * word_of(hash, shape_.log_words));
    return word >> first_bit(hash) & word >> second_bit(hash) & 1;
  }

 private:
  static constexpr std::array<uint64_t, kWidest / 8> kMultipliers{
      0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93, 0xA0761D6478BD642F,
      0xE7037ED1A0B428DB, 0x8EBC6AF09C88C6E3, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB};

  const uint8_t* words_ = nullptr;
  Shape shape_{};
  std::array<LastWord, kMaxWidths> last_words_{};
  std::array<Head, kMaxWidths> head_masks_{};
};

// The coarse filter has one width, of at most this, and sees many offsets. The fine filter has
// several and sees what is left.
inline constexpr uint32_t kWidestCoarse = Head::kSize;

}  // namespace ac

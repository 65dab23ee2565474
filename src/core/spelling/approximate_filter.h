// A Bloom filter that rules out most starts of approximate forms, so that few need a walk.
//
// It works on skeletons. The skeleton of a text has one byte for each character that is not part of
// a break, so a keyword and a text that differ only in punctuation have the same one. The filter
// holds these keys of each pattern's skeleton:
//
//   - With no typos, its first 7, 5, 3 or 1 bytes.
//   - For a typo among its first 8 bytes, those bytes with one left out. Leaving one out of the
//     text's first 8 then gives the same key, whatever the kind of typo: "delivery" and "delivrey"
//     both give "delivey".
//   - For two typos among them, its first byte and the five after the eighth, which are then intact
//     and at most two places from their own.
#pragma once

#include "core/spelling/char_kind.h"
#include "core/spelling/typo_limits.h"

namespace ac {

class ApproximateFilter {
 public:
  // A text's skeleton must be readable this far from each start.
  static constexpr size_t kReach = 18;

  // Different characters may share a byte, and the two cases of an ASCII letter do. It is never 0.
  static uint8_t skeleton_byte(char32_t code) { return code < 0x80 ? code | 0x20 : code | 0x80; }

  class Builder {
   public:
    explicit Builder(Host& host) : host_(host), keys_(host) {}

    // Both take a skeleton that is not empty. `word_typos` says, for each of its bytes, how many
    // typos that byte's word allows.
    void add_exact(std::span<const uint8_t> skeleton);
    void add_with_typos(std::span<const uint8_t> skeleton, std::span<const uint8_t> word_typos,
                        bool may_have_two);
    // Returns the words that ApproximateFilter views.
    Buffer<uint64_t> finish() const;

   private:
    Host& host_;
    Buffer<uint64_t> keys_;
    uint64_t kinds_ = 0;
  };

  ApproximateFilter() = default;
  explicit ApproximateFilter(std::span<const uint64_t> words)
      : kinds_(words[0]), words_(words.data() + 1), shift_(shift_for(words.size() - 1)) {}

  // Returns false only if no pattern without typos can match where `skeleton` starts.
  bool may_match_exactly(const uint8_t* skeleton) const {
    const auto first = load<uint64_t>(skeleton);
    bool found = false;
#pragma GCC unroll 4
    for (size_t size = 1; size < 8; size += 2) {
      if ((kinds_ >> size & 1) != 0) found |= look_up(exact_key(first, size));
    }
    return found;
  }
  // Returns 0 only if no pattern that takes typos can match there.
  TypoHints possible_typos(const uint8_t* skeleton) const {
    if ((kinds_ & kHasOneTypo) == 0) return 0;
    const auto first = load<uint64_t>(skeleton);
    // If the first letter is dropped, the text's first seven bytes are a key. After any other typo
    // there, the seven that follow its first are.
    bool at_ends = look_up(without(first, 0));
    at_ends |= look_up(without(first, 7));
    bool inside = false;
#pragma GCC unroll 6
    for (size_t place = 1; place < 7; ++place) inside |= look_up(without(first, place));
    bool has_tail = false;
    if ((kinds_ & kHasTwoTypos) != 0) {
#pragma GCC unroll 5
      for (size_t place = 6; place <= 10; ++place)
        has_tail |= look_up(tail_key(skeleton[0], load<uint64_t>(skeleton + place)));
    }
    return (inside ? kSomeTypo : 0) | (at_ends ? kWrongFirstLetter : 0) |
           (has_tail ? kTwoEarlyTypos : 0);
  }

 private:
  // The first word says which kinds of key there are. Its low bits are the sizes of exact keys.
  static constexpr uint64_t kHasOneTypo = 1U << 8;
  static constexpr uint64_t kHasTwoTypos = 1U << 9;

  // A key's top byte tells its kind.
  static uint64_t low_bytes(size_t count) { return (uint64_t{1} << 8 * count) - 1; }
  static uint64_t without(uint64_t eight, size_t place) {
    return eight >> 8 ^ ((eight ^ eight >> 8) & low_bytes(place));
  }
  static uint64_t exact_key(uint64_t eight, size_t size) { return eight | ~low_bytes(size); }
  static uint64_t tail_key(uint8_t first, uint64_t tail) {
    return (tail & low_bytes(5)) | uint64_t{first} << 56;
  }

  // A key sets a few bits of one word. The top of its hash chooses the word, and the middle chooses
  // the bits from a table, which is quicker than shifting for each.
  static const std::array<uint64_t, 2048> kBitSets;
  static uint64_t hash_of(uint64_t key) { return key * 0x9E3779B97F4A7C15; }
  static uint64_t bits_of(uint64_t hash) { return kBitSets[hash >> 32 & (kBitSets.size() - 1)]; }
  static int shift_for(size_t word_count) { return 64 - std::countr_zero(word_count); }
  bool look_up(uint64_t key) const {
    const uint64_t hash = hash_of(key);
    return (bits_of(hash) & ~words_[hash >> shift_]) == 0;
  }

  uint64_t kinds_ = 0;
  const uint64_t* words_ = nullptr;
  int shift_ = 0;
};

}  // namespace ac

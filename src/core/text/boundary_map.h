// The boundary map says where a match may start and end. It lies beside the folded text, with a
// byte for each of its bytes and one for its end.
//
// An ASCII character that needs no context stands in the map as it was written, so that most of the
// map is a plain copy. Every other byte is kCode with the flags below. An offset is tested only
// when a hit asks, from the map's bytes on either side of it. Where those two would not be enough,
// as beside a mark or a joiner, the folder has written its answer there and set kDecided.
#pragma once

#include "core/base/bytes.h"

namespace ac::boundary {

// Two neighbouring characters, as written, are in one word if they share one of these bits.
inline constexpr uint8_t kJoinsWords = 1;
inline constexpr uint8_t kJoinsHangul = 2;
inline constexpr uint8_t kJoins = kJoinsWords | kJoinsHangul;
// char_map made the character a word character.
inline constexpr uint8_t kMappedToWord = 4;
// It is a word character as written, perhaps of a script without spaces.
inline constexpr uint8_t kWordChar = 8;

// These are about the offset before the byte.
inline constexpr uint8_t kNoStart = 16;
inline constexpr uint8_t kNoEnd = 32;
inline constexpr uint8_t kDecided = 64;
inline constexpr uint8_t kCut = kNoStart | kNoEnd;

inline constexpr uint8_t kCode = 128;
// This marks each byte of a unit but its first.
inline constexpr uint8_t kInside = kCode | kCut;

inline bool is_inside_unit(uint8_t byte) { return (byte & (kInside | kDecided)) == kInside; }

// Returns what a character joins when it is inside a match, where its char_map value counts too.
inline uint8_t joins_inside(uint8_t flags) {
  return (flags & kJoins) | ((flags & kMappedToWord) != 0 ? kJoinsWords : 0);
}

// Returns how many of eight bytes, from the first, are ASCII letters or undecided codes that join
// words. Under whole_words no match ends between two of those.
inline size_t leading_word_bytes(const uint8_t* bytes) {
  constexpr uint64_t kEach = 0x0101010101010101;
  static_assert(kCode == kJoinsWords << 7 && kCode == kDecided << 1);
  const auto eight = load<uint64_t>(bytes);
  // Each test leaves its answer in the top bit of a byte.
  const uint64_t lower = (eight & kEach * 0x7F) | kEach * 0x20;
  const uint64_t letters =
      (lower + kEach * (0x80 - 'a')) & ~(lower + kEach * (0x7F - 'z')) & ~eight;
  const uint64_t codes = eight & eight << 7 & ~(eight << 1);
  return std::countr_zero(~(letters | codes) & kEach * kCode) / 8;
}

}  // namespace ac::boundary

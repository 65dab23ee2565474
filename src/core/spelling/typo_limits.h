// How far ignore_punctuation and typos let a text stray from a keyword. docs/spelling.md gives the
// same figures to users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ac {

// A match that needs either option takes at most this many bytes of folded text.
inline constexpr uint32_t kLongestApproximate = 512;

// A break in the text may have this many characters, where a run of white space counts as one.
inline constexpr size_t kLongestBreak = 16;
// A keyword with at least this many letters also matches without its breaks.
inline constexpr size_t kFewestLettersToJoin = 5;

// A word of the text can be a misspelling only if its number of letters is within these bounds.
inline constexpr size_t kShortestMisspelling = 4;
inline constexpr size_t kLongestMisspelling = 64;

// What ApproximateFilter could not rule out at a start. With no bit set, there is no typo at all.
using TypoHints = uint8_t;
inline constexpr TypoHints kSomeTypo = 1;
inline constexpr TypoHints kWrongFirstLetter = 2;
inline constexpr TypoHints kTwoEarlyTypos = 4;  // among the keyword's first eight characters
inline constexpr TypoHints kAnyTypos = kSomeTypo | kWrongFirstLetter | kTwoEarlyTypos;

// These return how many typos a keyword, or one word of it, may have. A wrong first letter of a
// word is one typo of the word, but uses up two of the keyword's.
constexpr uint8_t typos_for_keyword(size_t letters) {
  return letters >= 13 ? 2 : letters >= 8 ? 1 : 0;
}
constexpr uint8_t typos_for_word(size_t letters) { return letters >= 9 ? 2 : letters >= 5 ? 1 : 0; }

}  // namespace ac

// How the index reads one character.
//
// The index folds text in one fixed way, which is coarser than any mix of options: characters that
// some options make equal are equal here too. It applies NFKD and case folding, drops marks and
// invisible characters, and reads ø as o and katakana as hiragana. It also drops Greek's iota,
// because an iota subscript is a letter under ignore_case and an accent under ignore_accents.
//
// Keys are stored data, so nothing here may ever change. For that reason this file shares no code
// with core/text, and asks ICU only for decompositions and case folds, which Unicode promises not
// to change. Every other property comes from a frozen table. It knows the characters of Unicode 11,
// as every ICU that we support does, and later emoji and Han.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace ac::index {

enum class CharClass : uint8_t {
  // Words are made of these.
  kLetter,
  kDigit,
  kLooseLetter,  // a modifier letter of no one script, beside which a word may end
  kHangul,
  kHangulTail,  // a vowel or trailing jamo

  // A letter or digit of a script that is written without spaces.
  kSpaceless,

  // These end a word. Only a sign has a key: the others are in most rows.
  kSign,
  kSpace,
  kHyphen,
  kApostrophe,
  kFullStop,
  kKeyless,

  // These are dropped. A word goes on over the first four, and may end at the others.
  kSilentLetter,
  kMark,
  kFormat,
  kSoftHyphen,
  kInvisible,
  kKeycap,
  kSkinTone,

  kUnknown,
};

inline bool is_in_word(CharClass type) { return type <= CharClass::kHangulTail; }
inline bool is_hangul(CharClass type) {
  return type == CharClass::kHangul || type == CharClass::kHangulTail;
}

// A character of folded text.
struct Folded {
  char32_t code : 24;
  CharClass type : 8;

  bool operator==(const Folded&) const = default;
};

struct Character {
  std::span<const Folded> fold() const { return {folded.data(), size}; }

  char32_t code;
  CharClass type;  // as it is written
  uint8_t size;
  uint8_t dropped;                // how many characters of its decomposition the fold leaves out
  std::array<Folded, 18> folded;  // U+FDFA has the most
};

// The result is valid until the next call.
const Character& character_of(char32_t code);

// Returns true if text with this character in it cannot be read safely. That is so if the table
// does not know it, or if it is a jamo outside a syllable, which the matcher attaches to whatever
// comes before it.
inline bool is_unreadable(CharClass previous, CharClass type) {
  return type == CharClass::kUnknown || (type == CharClass::kHangulTail && !is_hangul(previous));
}

}  // namespace ac::index

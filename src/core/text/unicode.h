// Everything the core asks of ICU. Slow: searches read it through a CharTable.
#pragma once

#include <array>
#include <cstdint>

#include "core/text/options.h"

namespace ac {

// Major, minor and update, a byte each from the third down.
uint32_t unicode_version();

// What the word test needs to know of a character. "Spaceless" is of a script written without
// spaces.
enum class WordClass : uint8_t { kOther, kWord, kSpaceless, kMark, kSpacelessMark };

// The part that a character plays in the word test and in units, beside its class.
enum class Role : uint8_t {
  kNone,
  kHangul,
  kPictograph,
  // What these mean depends on their neighbours.
  kMark,
  kSkinTone,
  kFlagHalf,
  kZeroWidthSpace,
  // These are invisible, and do not end a word.
  kFormat,
  kEmojiJoiner,
  kFlagTag,
};
inline bool needs_context(Role role) { return role >= Role::kMark; }
inline bool is_format(Role role) { return role >= Role::kFormat; }

// A code point of a fold, with the combining class by which it is ordered within its unit.
struct Element {
  char32_t code : 23;
  uint32_t order : 8;
  uint32_t was_capital_i : 1 = 0;

  bool operator==(const Element&) const = default;
};

// Marks that are dropped or kept according to what carries them, which a Unit decides.
inline constexpr char32_t kBreve = 0x306;
inline constexpr char32_t kDotAbove = 0x307;
inline constexpr char32_t kNegatingStroke = 0x338;

struct CharFold {
  std::array<Element, 20> elements;  // U+FDFA has the most, 18
  uint8_t size = 0;
};

bool is_spaceless(char32_t code);
WordClass word_class_of(char32_t code);
Role role_of(char32_t code);
bool is_symbol(char32_t code);
// Whether the character always belongs to the unit before it.
bool extends_unit(char32_t code, const Options& options);
bool is_white_space(char32_t code);
// Decomposes, then folds case, then drops accents, as far as the options ask.
CharFold fold_char(char32_t code, const Options& options);
char32_t fold_case_beyond_ascii(char32_t code);
// Simple case folding: one character for one.
inline char32_t fold_case(char32_t code) {
  if (code >= 0x80) return fold_case_beyond_ascii(code);
  return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
}
// The one character that is canonically equivalent to the two, or 0.
char32_t compose(char32_t base, char32_t mark);
// Whether the locale is Turkish or Azerbaijani, where I is the capital of ı.
bool has_dotless_i(std::string_view locale);

}  // namespace ac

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
inline constexpr uint8_t kWordClassCount = 5;

// A code point of a fold, with the combining class by which it is ordered within its unit.
struct Element {
  char32_t code : 24;
  uint32_t order : 8;

  bool operator==(const Element&) const = default;
};

struct CharFold {
  std::array<Element, 20> elements;  // U+FDFA has the most, 18
  uint8_t size = 0;
};

bool is_spaceless(char32_t code);
WordClass word_class_of(char32_t code);
// Whether the character always belongs to the unit before it.
bool extends_unit(char32_t code, const Options& options);
bool is_white_space(char32_t code);
// Decomposes, then folds case, then drops accents, as far as the options ask.
CharFold fold_char(char32_t code, const Options& options);

}  // namespace ac

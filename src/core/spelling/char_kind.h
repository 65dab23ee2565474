// What ignore_punctuation and typos need to know of a character of folded text.
#pragma once

#include <array>

#include "core/base/buffer.h"
#include "core/text/options.h"
#include "core/text/utf8.h"

namespace ac {

// A mark counts as a letter. The order matters to the tests below.
enum class CharKind : uint8_t {
  kLetter,
  kDigit,
  kHangul,
  kSpaceless,  // a letter of a script that is written without spaces
  kWordSign,   // any other character that the option word_chars lists
  kSign,
  kPunctuation,  // but for # % & @ *, which are signs; and with the soft hyphen
  kSpace,
};

inline constexpr char32_t kSoftHyphen = 0xAD;

inline bool is_letter(CharKind kind) {
  return kind <= CharKind::kSpaceless && kind != CharKind::kDigit;
}
inline bool is_word_char(CharKind kind) { return kind <= CharKind::kWordSign; }
// A break is a run of these.
inline bool is_break(CharKind kind) { return kind >= CharKind::kPunctuation; }
inline bool is_hyphen(char32_t code) {
  return code == '-' || code == U'\u2010' || code == U'\u2011' || code == kSoftHyphen;
}
inline bool is_apostrophe(char32_t code) { return code == '\'' || code == U'\u2019'; }

// For typos, a word is a run of letters and digits in scripts with spaces. It also ends where
// Hangul meets anything else, since Korean attaches its particles to foreign words.
inline bool is_in_word(CharKind kind) { return kind <= CharKind::kHangul; }
inline bool are_of_one_word(CharKind left, CharKind right) {
  return is_in_word(left) && is_in_word(right) &&
         (left == CharKind::kHangul) == (right == CharKind::kHangul);
}

// Returns a character's kind when word_chars is empty.
CharKind natural_kind(char32_t code);

class CharKinds {
 public:
  struct Char {
    char32_t code;
    uint16_t size;  // in bytes
    CharKind kind;
  };

  CharKinds(Host& host, const Options& options);

  CharKind of(char32_t code) const { return code < ascii_.size() ? ascii_[code] : look_up(code); }
  // Returns the character that starts at `offset`, which must lie within the text.
  [[gnu::always_inline]] Char read(std::string_view text, size_t offset) const {
    const uint8_t lead = text[offset];
    return lead < ascii_.size() ? Char{lead, 1, ascii_[lead]} : decode(text, offset);
  }

 private:
  CharKind look_up(char32_t code) const;
  Char decode(std::string_view text, size_t offset) const;

  Buffer<char32_t> word_chars_;  // sorted
  std::array<CharKind, 128> ascii_{};
};

}  // namespace ac

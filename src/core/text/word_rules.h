// Where a match may start and end.
//
// The tests read a guide: bytes aligned with the text that was scanned. Unfolded UTF-8 is its own
// guide. In folded text, a unit that is one character before and after, of the same size, has that
// original character; any other unit has bytes that UTF-8 never uses, which tell its first
// character's class and mark its inside.
#pragma once

#include "core/text/char_table.h"

namespace ac {

class WordRules {
 public:
  WordRules(Host& host, const Options& options);

  static uint8_t unit_start_code(WordClass word_class) {
    return kUnitStart + static_cast<uint8_t>(word_class);
  }
  static uint8_t unit_inside_code(WordClass word_class) {
    return kUnitInside + static_cast<uint8_t>(word_class);
  }

  // kOther for everything unless whole_words is on.
  WordClass class_of(char32_t code) const {
    if (code < ascii_classes_.size()) return ascii_classes_[code];
    return table_ == nullptr ? WordClass::kOther : class_of_non_ascii(code);
  }

  // Whether `offset` is between units and cuts no word. The guide's own ends always are.
  bool is_boundary(std::string_view guide, size_t offset) const {
    if (offset == 0 || offset >= guide.size()) return offset <= guide.size();
    const uint8_t before = guide[offset - 1];
    const uint8_t after = guide[offset];
    if ((before | after) >= ascii_classes_.size()) return is_non_ascii_boundary(guide, offset);
    return (static_cast<uint8_t>(ascii_classes_[before]) &
            static_cast<uint8_t>(ascii_classes_[after])) == 0;
  }

  static bool is_between_units(std::string_view guide, size_t offset) {
    if (offset >= guide.size()) return offset == guide.size();
    const uint8_t byte = guide[offset];
    return byte < kUnitInside && (byte & 0xC0) != 0x80;
  }

 private:
  static constexpr uint8_t kUnitStart = 0xF5;
  static constexpr uint8_t kUnitInside = kUnitStart + kWordClassCount;

  WordClass class_of_non_ascii(char32_t code) const;
  WordClass class_at(std::string_view guide, size_t offset) const;
  bool is_non_ascii_boundary(std::string_view guide, size_t offset) const;

  CharTable* table_ = nullptr;
  std::array<WordClass, 128> ascii_classes_{};  // kOther or kWord
  Buffer<char32_t> extra_word_chars_;           // sorted
};

}  // namespace ac

// Finds where text may be cut short for display: not inside a word, nor inside what a reader sees
// as one character, such as a letter with its marks, a flag or an emoji sequence. In a script
// without spaces, each such character is a word.
#pragma once

#include "core/text/word_finder.h"

namespace ac {

// Walks a text from its start. It only goes forwards, as a multibyte encoding demands; copy it to
// look ahead. Positions are PositionCounter's, from 0.
class CutFinder {
 public:
  CutFinder(Host& host, std::string_view text, Charset& charset, const WordExtras& extras)
      : host_(host), text_(text), charset_(charset), extras_(extras) {}

  // Both return an offset, and must be given positions that never decrease.
  size_t first_cut_from(size_t position);
  size_t last_cut_up_to(size_t position);

  // Skips ahead, for a caller that will not ask for any cut before `offset`.
  void skip_towards(size_t offset);

 private:
  enum class Kind : uint8_t;
  struct Char {
    Kind kind;
    uint32_t size;
  };

  static Kind kind_from_unicode(char32_t code);
  static bool is_in_word(Kind kind);
  static bool joins(Kind before, Kind middle, Kind after);
  Char read(size_t offset) const;
  bool may_cut_before(Char next) const;
  // Notes whether the text may be cut here, and passes a character.
  void step();

  Host& host_;
  std::string_view text_;
  Charset& charset_;
  const WordExtras& extras_;
  size_t offset_ = 0;
  size_t position_ = 0;
  size_t last_cut_ = 0;
  size_t last_cut_position_ = 0;
  Kind previous_{};
  Kind base_{};  // the last character that was not a mark
  Kind earlier_base_{};
  bool is_flag_open_ = false;
};

}  // namespace ac

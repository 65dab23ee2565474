// The words of a text, as whole_words has them. Where a match lies between two, nothing widens it.
#pragma once

#include "core/document/document.h"
#include "core/markup/byte_reader.h"
#include "core/text/char_table.h"
#include "core/text/cut_finder.h"

namespace ac {

// It only goes forwards, as a multibyte encoding demands: offsets must never decrease.
class WordFinder {
 public:
  WordFinder(Host& host, const Options& options, const Document& document);

  // Of the word that `offset` is inside. If it is inside none, the offset itself.
  size_t begin_of_word(size_t offset) { return is_in_word(offset) ? begin_ : offset; }
  size_t end_of_word(size_t offset) { return is_in_word(offset) ? end_ : offset; }

 private:
  struct Char;

  bool is_in_word(size_t offset);
  Char read(size_t offset);
  bool is_joiner(char32_t code, CharInfo info) const;
  size_t end_of_word_at(size_t begin);

  Host& host_;
  std::string_view text_;
  Charset& charset_;
  CharTable& table_;
  WordExtras extras_;
  // The latest word, or character that is in none.
  size_t begin_ = 0;
  size_t end_ = 0;
};

}  // namespace ac

// Finds the words of a text as it was written, by the rules of whole_words. A search does not use
// this: it asks the boundary map about the few offsets where a keyword starts or ends.
#pragma once

#include <bitset>

#include "core/text/char_table.h"
#include "core/text/charset.h"

namespace ac {

// The characters that an automaton adds to words.
class WordExtras {
 public:
  WordExtras(Host& host, const Options& options)
      : word_chars_(host, options.word_chars), joiners_(host, options.word_joiners) {}

  bool is_word_char(char32_t code) const { return word_chars_.has(code); }
  bool is_joiner(char32_t code) const { return joiners_.has(code); }

 private:
  class Set {
   public:
    Set(Host& host, std::string_view chars);

    bool has(char32_t code) const {
      return code < ascii_.size() ? ascii_[code]
                                  : std::binary_search(others_.begin(), others_.end(), code);
    }

   private:
    std::bitset<128> ascii_;
    Buffer<char32_t> others_;
  };

  Set word_chars_;
  Set joiners_;
};

// It only goes forwards, as a multibyte encoding demands: offsets must never decrease.
class WordFinder {
 public:
  WordFinder(Host& host, const Options& options, std::string_view text, Charset& charset);

  // These return the ends of the word that `offset` is inside, or the offset if it is inside none.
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

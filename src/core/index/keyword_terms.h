// The formula for one keyword.
//
// Where a keyword matches, the text and the keyword have the same fold (characters.h). So each word
// inside the keyword is a whole word of the text, and so is a key. The first and last are keys if
// the match must be whole words, and otherwise the end and the start of a key.
//
//   "New York*"                       new & york*
//   "cat", with plurals               cat | cats | cates
//   "e-mail", ignoring punctuation    ((e | -e*) & (mail | -mail*)) | email | -email*
//   "volkswagen", with one typo       volk* | *wagen
#pragma once

#include <span>

#include "core/format/keyword_list.h"
#include "core/index/characters.h"
#include "core/index/formula.h"

namespace ac::index {

class KeywordTerms {
 public:
  // Returns false if matches under these options need not have the keyword's fold.
  static bool serves(Host& host, const Options& options);

  KeywordTerms(Host& host, const Options& options, FormulaWriter& out)
      : host_(host), options_(options), out_(out), chars_(host), words_(host), text_(host) {}

  // Adds one formula. The keyword has no wildcards in it: `flags` stand for them.
  void add_keyword(std::string_view keyword, EntryFlags flags);

 private:
  // A character of the folded keyword.
  struct Char {
    char32_t code;
    CharClass type;
    bool starts_written;  // it is the first in the fold of a written character
  };
  using Chars = std::span<const Char>;

  // A run of chars_ between spaces or ASCII punctuation. It holds whole words of the matcher's.
  struct Word {
    size_t begin;
    size_t end;
    size_t most_letters;
  };

  // What the text may have beyond the ends of some characters of the keyword.
  struct Ends {
    bool is_start_open;
    bool is_end_open;
    bool takes_plurals;
  };

  bool read(std::string_view keyword);
  void read_character(const Character& character);
  bool matches_nothing(std::string_view keyword) const;
  size_t typos_allowed() const;

  void add_each_word(Ends ends, size_t typos);
  void add_pieces(Chars chars, Ends ends, size_t count);
  void add_intact(Chars chars, Ends ends);
  void add_sign(char32_t code);
  void add_spaceless(Chars chars);
  void add_words(Chars chars, Ends ends, size_t words_left);
  void add_word(Chars chars, Ends ends);
  void add_spelling(Ends ends);
  void spell(Chars chars);

  Host& host_;
  const Options& options_;
  FormulaWriter& out_;
  Buffer<Char> chars_;
  Buffer<Word> words_;
  size_t most_letters_ = 0;  // no options give the keyword more
  char32_t skin_tone_ = 0;   // one that the text must have, although the fold drops it
  bool is_cut_short_ = false;
  Bytes text_;
};

}  // namespace ac::index

#include "core/index/keyword_terms.h"

#include <unicode/uchar.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/index/keys.h"
#include "core/spelling/typo_limits.h"
#include "core/text/unit.h"
#include "core/text/utf8.h"

namespace ac::index {
namespace {

using enum CharClass;

// The start of a longer keyword narrows a search well enough.
constexpr size_t kMostChars = 128;
// Under ignore_punctuation, n words can be joined in 2^(n - 1) ways.
constexpr size_t kMostJoinedWords = 4;

enum class Script : uint8_t { kNone, kSpaced, kHangul, kSpaceless };

Script script_of(CharClass type) {
  if (is_in_word(type)) return is_hangul(type) ? Script::kHangul : Script::kSpaced;
  return type == kSpaceless ? Script::kSpaceless : Script::kNone;
}

// ignore_punctuation lets the text have other punctuation than the keyword's, or none.
bool may_be_in_break(char32_t code) {
  return u_ispunct(static_cast<UChar32>(code)) != 0 &&
         std::u32string_view(U"#%&@*").find(code) == std::u32string_view::npos;
}

// Appends the fold of text that is only letters, and returns false for any other text.
bool fold_letters(Host& host, std::string_view text, Buffer<Folded>& fold) {
  bool is_letters = true;
  for_each_char(host, text, [&](char32_t code) {
    const Character& character = character_of(code);
    is_letters &= character.type == kLetter || character.type == kSpaceless;
    for (const Folded each : character.fold()) fold.push_back(each);
  });
  return is_letters && !fold.empty();
}

}  // namespace

// A char_map does no harm if it only maps letters to what the index already takes them for, as
// with ё and е.
bool KeywordTerms::serves(Host& host, const Options& options) {
  if (options.binary || options.disguises) return false;
  if (options.char_map.empty()) return true;
  bool is_covered = !options.ignore_punctuation && options.typos == 0;
  for_each_mapping(options.char_map, [&](std::string_view key, std::string_view value) {
    Buffer<Folded> from(host);
    Buffer<Folded> to(host);
    is_covered = is_covered && fold_letters(host, key, from) && fold_letters(host, value, to) &&
                 std::ranges::equal(from, to);
  });
  return is_covered;
}

void KeywordTerms::add_keyword(std::string_view keyword, EntryFlags flags) {
  if (!read(keyword)) return out_.add_constant(true);
  // The options may trim white space.
  Chars chars(chars_.data(), chars_.size());
  while (!chars.empty() && chars.front().type == kSpace) chars = chars.subspan(1);
  while (!chars.empty() && chars.back().type == kSpace) chars = chars.first(chars.size() - 1);

  const bool is_end_open = !options_.whole_words || (flags & kOpenEnd) != 0 || is_cut_short_ ||
                           !options_.suffixes.empty();
  // An open end does not cover the plural in -ies, which changes the keyword's last letter.
  const Ends ends{!options_.whole_words || (flags & kOpenStart) != 0, is_end_open,
                  options_.plurals};
  const size_t start = out_.size();
  const size_t typos = typos_allowed();
  if (typos == 0 || words_.size() < 2) {
    add_pieces(chars, ends, typos + 1);
  } else {
    out_.add_group(Formula::kAll, [&] {
      add_pieces(chars, ends, typos + 1);
      add_each_word(ends, typos);
    });
  }
  if (!out_.at(start).is_true()) return;
  out_.truncate(start);
  if (skin_tone_ != 0) return add_sign(skin_tone_);
  out_.add_constant(!matches_nothing(keyword));
}

// Fills chars_ and words_. Returns false if the keyword cannot be read safely.
bool KeywordTerms::read(std::string_view keyword) {
  chars_.clear();
  words_.clear();
  Word word{};
  size_t letters_before = 0;
  const auto end_word = [&] {
    word.end = chars_.size();
    word.most_letters = most_letters_ - std::exchange(letters_before, most_letters_);
    if (word.end > word.begin) words_.push_back(word);
  };
  most_letters_ = skin_tone_ = 0;
  CharClass previous = kSpace;
  while (!keyword.empty() && chars_.size() < kMostChars) {
    host_.pace(8);
    const utf8::Char next = utf8::decode(bytes_of(keyword), keyword.size());
    keyword.remove_prefix(next.size);
    const Character& character = character_of(next.code);
    if (is_unreadable(std::exchange(previous, character.type), character.type)) return false;
    const bool parts_words =
        character.type == kSpace || (next.code < 0x80 && !is_in_word(character.type));
    if (parts_words) end_word();
    read_character(character);
    if (parts_words) word.begin = chars_.size();
  }
  end_word();
  is_cut_short_ = !keyword.empty();
  return true;
}

void KeywordTerms::read_character(const Character& character) {
  const CharClass written = character.type;
  // ignore_punctuation allows spaces around a sign, even one such as ™ that we fold to letters.
  const bool is_letter =
      script_of(written) != Script::kNone || written == kMark || written == kSilentLetter;
  const bool ends_words =
      character.size == 1 && script_of(character.folded[0].type) == Script::kNone;
  const bool may_be_set_apart = options_.ignore_punctuation && !is_letter && !ends_words;
  if (may_be_set_apart) chars_.push_back({0, kKeyless, false});
  bool is_first = true;
  for (const Folded each : character.fold()) {
    const bool is_optional = options_.ignore_punctuation && each.type == kSign &&
                             (may_be_in_break(character.code) || may_be_in_break(each.code));
    chars_.push_back(
        {each.code, is_optional ? kKeyless : each.type, std::exchange(is_first, false)});
    // Some letters, such as ʼ and ŉ, have punctuation in their folds.
    if (is_letter || character.code == U'ʼ' || script_of(each.type) != Script::kNone)
      ++most_letters_;
  }
  if (may_be_set_apart) chars_.push_back({0, kKeyless, false});
  most_letters_ += character.dropped;
  if (written == kSkinTone && !options_.ignore_accents) skin_tone_ = character.code;
}

bool KeywordTerms::matches_nothing(std::string_view keyword) const {
  Bytes folded(host_);
  KeywordFolder(host_, options_).append(keyword, folded);
  return folded.empty();
}

size_t KeywordTerms::typos_allowed() const {
  return is_cut_short_ ? options_.typos
                       : std::min(typos_for_keyword(most_letters_), options_.typos);
}

// A word takes fewer typos than the keyword may, and a short one takes none.
void KeywordTerms::add_each_word(Ends ends, size_t typos) {
  const bool may_be_joined = options_.ignore_punctuation;
  for (const Word& word : words_) {
    const bool is_first = &word == words_.begin();
    const bool is_last = &word == &words_.back();
    const size_t own_typos = is_last && is_cut_short_
                                 ? typos
                                 : std::min<size_t>(typos, typos_for_word(word.most_letters));
    add_pieces(
        {&chars_[word.begin], word.end - word.begin},
        {is_first ? ends.is_start_open : may_be_joined, is_last ? ends.is_end_open : may_be_joined,
         ends.takes_plurals && (is_last || may_be_joined)},
        own_typos + 1);
  }
}

// Cuts the keyword into `count` pieces, with one written letter left out between each and the next.
// A typo, even a swap, then touches one piece at most. So with fewer typos than pieces, one piece
// is in the text as it stands.
void KeywordTerms::add_pieces(Chars chars, Ends ends, size_t count) {
  if (count == 1) return add_intact(chars, ends);
  // Words vary less at their ends than at their starts, so later pieces get what is left over.
  size_t gap = (chars.size() - std::min(chars.size(), count - 1)) / count;
  while (gap < chars.size() && !(chars[gap].starts_written && is_in_word(chars[gap].type))) ++gap;
  if (gap == chars.size()) return out_.add_constant(true);
  size_t next = gap + 1;
  while (next < chars.size() && !chars[next].starts_written) ++next;
  out_.add_group(Formula::kAny, [&] {
    add_intact(chars.first(gap), {ends.is_start_open, true, false});
    add_pieces(chars.subspan(next), {true, ends.is_end_open, ends.takes_plurals}, count - 1);
  });
}

// Adds what is required if the text has all of these characters.
void KeywordTerms::add_intact(Chars chars, Ends ends) {
  // Under ignore_punctuation, what lies between words may not be in the text.
  const auto must_be_in_text = [&](const Char& each) {
    return !options_.ignore_punctuation || script_of(each.type) != Script::kNone;
  };
  out_.add_group(Formula::kAll, [&] {
    for (auto begin = chars.begin(); begin != chars.end();) {
      const Script script = script_of(begin->type);
      const auto end = std::find_if(begin, chars.end(), [&](const Char& each) {
        return script_of(each.type) != script && (script == Script::kNone || must_be_in_text(each));
      });
      const bool is_first = std::none_of(chars.begin(), begin, must_be_in_text);
      const bool is_last = end == chars.end();
      const Ends own{is_first && ends.is_start_open, is_last && ends.is_end_open,
                     is_last && ends.takes_plurals};
      if (script == Script::kSpaceless) {
        add_spaceless({begin, end});
      } else if (script != Script::kNone) {
        add_words({begin, end}, own, kMostJoinedWords);
      }
      begin = end;
    }
    for (auto sign = chars.begin(); sign != chars.end(); ++sign) {
      const auto is_same = [&](const Char& each) {
        return each.type == kSign && each.code == sign->code;
      };
      if (sign->type == kSign && std::none_of(chars.begin(), sign, is_same)) add_sign(sign->code);
    }
  });
}

void KeywordTerms::add_sign(char32_t code) {
  std::array<uint8_t, utf8::kMaxBytes> key{};
  out_.add_term(Formula::kEquals, view_of(key.data(), utf8::encode(code, key.data())));
}

void KeywordTerms::add_spaceless(Chars chars) {
  const auto is_letter = [](const Char& each) { return each.type == kSpaceless; };
  for (auto first = chars.begin(); first != chars.end();) {
    const auto second = std::find_if(first + 1, chars.end(), is_letter);
    if (second != chars.end()) {
      out_.add_group(Formula::kAny, [&] {
        spell({first, second + 1});
        out_.add_term(Formula::kEquals, view_of(text_));
        // If punctuation parts the two in the text, the first ends a run.
        spell({first, 1});
        if (options_.ignore_punctuation) out_.add_term(Formula::kEquals, view_of(text_));
      });
    } else if (first == chars.begin()) {
      spell({first, 1});
      out_.add_term(Formula::kPrefix, view_of(text_));
    }
    first = second;
  }
}

// `chars` start with a word. Only under ignore_punctuation do they hold more words, which the text
// may join. This adds an alternative for each number of words that it may join to the first.
void KeywordTerms::add_words(Chars chars, Ends ends, size_t words_left) {
  const auto is_letter = [](const Char& each) { return is_in_word(each.type); };
  out_.add_group(Formula::kAny, [&] {
    for (auto next = chars.begin(); next != chars.end() && words_left > 0;) {
      const auto end = std::find_if_not(next, chars.end(), is_letter);
      next = std::find_if(end, chars.end(), is_letter);
      --words_left;
      if (next == chars.end()) {
        add_word({chars.begin(), end}, ends);
      } else if (words_left == 0) {
        add_word({chars.begin(), end}, {ends.is_start_open, true, false});
      } else {
        out_.add_group(Formula::kAll, [&] {
          add_word({chars.begin(), end}, {ends.is_start_open, false, false});
          add_words({next, chars.end()}, {false, ends.is_end_open, ends.takes_plurals}, words_left);
        });
      }
    }
  });
}

void KeywordTerms::add_word(Chars chars, Ends ends) {
  spell(chars);
  if (!ends.takes_plurals) return add_spelling(ends);
  const auto add_with = [&](size_t kept, std::string_view ending) {
    text_.resize(kept);
    append(text_, ending);
    add_spelling(ends);
  };
  const size_t size = text_.size();
  const bool ends_in_y = text_.back() == 'y';
  out_.add_group(Formula::kAny, [&] {
    add_spelling(ends);
    if (!ends.is_end_open) {
      add_with(size, "s");
      add_with(size, "es");
    }
    if (ends_in_y) add_with(size - 1, "ies");
  });
}

// Adds the keys by which the word in text_ may be found.
void KeywordTerms::add_spelling(Ends ends) {
  const Formula::Kind kind = Formula::term_kind(ends.is_start_open, ends.is_end_open);
  if (!options_.ignore_punctuation) return out_.add_term(kind, view_of(text_));
  // The key of a compound goes on to the compound's end, wherever the match ends.
  if (ends.is_start_open) return out_.add_term(Formula::kInfix, view_of(text_));
  std::array<char, kLongestCompoundKey> compound{kCompoundMark};
  const size_t size = 1 + view_of(text_).copy(&compound[1], compound.size() - 1);
  out_.add_group(Formula::kAny, [&] {
    out_.add_term(kind, view_of(text_));
    out_.add_term(Formula::kPrefix, {compound.data(), size});
  });
}

// Puts the letters of `chars` in text_.
void KeywordTerms::spell(Chars chars) {
  host_.pace(chars.size());
  text_.resize(chars.size() * utf8::kMaxBytes);
  size_t size = 0;
  for (const Char& each : chars) {
    if (script_of(each.type) != Script::kNone) size += utf8::encode(each.code, &text_[size]);
  }
  text_.resize(size);
}

}  // namespace ac::index

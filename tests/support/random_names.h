// Random lists of names, and texts that write them with other punctuation and with typos, from a
// seed or from a fuzzer's bytes.
#pragma once

#include "support/random_words.h"

namespace ac::test {

// pick(n) gives a number below n.
template <class Pick>
class RandomNames {
 public:
  explicit RandomNames(Pick pick) : pick_(pick) {
    using namespace std::string_view_literals;
    options = pick_(2) == 0 ? kWordOptions : options_from_bits(pick_(kOptionCombinations));
    if (pick_(6) == 0) options = with_random_text_options(options, pick_);
    options.typos = static_cast<uint8_t>(pick_(3));
    options.ignore_punctuation = options.typos == 0 || pick_(2) == 0;
    options.whole_words |= options.typos != 0;
    options.plurals = pick_(3) == 0;
    options.suffixes = pick_(5) == 0 ? "a\0bs\0's\0b'a\0"sv : ""sv;
    options.word_chars = one_of(std::array{"_", "_", "", "-&"});
    letters_ = one_of(
        std::array{U"abc", U"abys", U"aAbByY", U"abcdiesy", U"абвAя", U"aéeßb", U"ab한을上"});

    std::vector<std::u32string> words(2 + pick_(4));
    for (std::u32string& word : words) {
      for (size_t count = one_of(std::array{1, 2, 4, 5, 5, 6, 8, 9, 9, 13}); count > 0; --count)
        word += pick_(40) == 0 ? one_of(std::u32string_view(U"12_")) : one_of(letters_);
      if (pick_(8) == 0) word = one_of(std::array{U"1", U"10", U"5"});
    }
    for (size_t count = 1 + pick_(6); count > 0; --count) {
      Name name{pick_(12) == 0 ? gap() : U""};
      for (size_t left = 1 + pick_(3); left > 0; --left) {
        name.push_back(pick_(5) == 0 ? misspelt(one_of(words)) : one_of(words));
        name.push_back(left > 1 || pick_(5) == 0 ? gap() : U"");
      }
      std::u32string keyword;
      for (const std::u32string& part : name) keyword += part;
      keywords.emplace_back(to_utf8(keyword));
      names_.push_back(name);
    }
    if (pick_(2) == 0) extras = random_extras(keywords, pick_);
  }

  // Returns a text that writes so many of the names, exceptions included.
  std::string text(size_t count) {
    std::u32string text;
    for (; count > 0; --count) {
      const Name name = one_of(names_);
      for (size_t i = 0; i < name.size(); ++i) {
        if (i % 2 == 0) {
          text += pick_(3) != 0 ? name[i] : pick_(3) == 0 ? U"" : gap();
        } else {
          text += written(name[i]);
        }
      }
      if (pick_(4) == 0 && text.ends_with(U"y")) text.replace(text.size() - 1, 1, U"ies");
      if (pick_(4) == 0) text += one_of(std::array{U"s", U"es", U"ies", U"S", U"'s", U"b'a", U"a"});
      text += pick_(2) == 0 ? U" " : gap();
    }
    return to_utf8(text);
  }

  Strings keywords;
  Extras extras;
  Options options;

 private:
  // What comes before the first word, and then each word with what follows it.
  using Name = std::vector<std::u32string>;

  template <class Items>
  typename Items::value_type one_of(const Items& items) {
    return items[pick_(items.size())];
  }

  std::u32string gap() {
    if (pick_(3) == 0) return U" ";
    if (pick_(16) == 0) return {one_of(kAwkwardChars)};
    return one_of(std::array{U"-",
                             U".",
                             U", ",
                             U" - ",
                             U"'",
                             U"’",
                             U"  ",
                             U"-\n",
                             U"\u00AD\n",
                             U"\u00AD",
                             U"!",
                             U" ?!",
                             U".)",
                             U"(",
                             U" & ",
                             U"&",
                             U"+",
                             U"+, ",
                             U"\u200B",
                             U"™",
                             U"—",
                             U"... ... ... ....",
                             U"... ... ... ... ."});
  }

  std::u32string misspelt(std::u32string word) {
    const size_t at = pick_(word.size());
    const size_t kind = pick_(4);
    if (kind == 0) word.insert(at + pick_(2), 1, one_of(letters_));
    if (kind == 1 && word.size() > 1) word.erase(at, 1);
    if (kind == 2) word[at] = one_of(letters_);
    if (kind == 3 && at > 0) std::swap(word[at - 1], word[at]);
    return word;
  }

  std::u32string written(std::u32string word) {
    for (size_t count = pick_(8) / 3; count > 0 && options.typos != 0; --count)
      word = misspelt(word);
    while (pick_(6) == 1 && word.size() < 40) word.insert(pick_(word.size()), gap());
    return word;
  }

  Pick pick_;
  std::u32string_view letters_;
  std::vector<Name> names_;
};

}  // namespace ac::test

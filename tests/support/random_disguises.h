// Random lists with endings and disguises, and text that nearly has their keywords, from a seed or
// from a fuzzer's bytes.
#pragma once

#include "support/random_words.h"

namespace ac::test {

// pick(n) gives a number below n.
template <class Pick>
class RandomDisguises {
 public:
  explicit RandomDisguises(Pick pick) : pick_(pick) {
    using namespace std::string_view_literals;
    constexpr std::array kSuffixes{""sv, ""sv, "i\0is\0"sv, "'s\0É\0を\0"sv, "ies\0а\0"sv};
    constexpr std::array kAlphabets{U"aasily"sv,   U"asSyYch"sv, U"aAsse1"sv,  U"аохсйy"sv,
                                    U"骗子かaі"sv, U"éaßsoт"sv,  U"한가asy$"sv};
    options = pick_(2) == 0 ? kWordOptions : options_from_bits(pick_(kOptionCombinations));
    options.plurals = pick_(2) == 1;
    options.suffixes = kSuffixes[pick_(kSuffixes.size())];
    options.disguises = pick_(5) != 4;
    options.word_joiners = pick_(8) == 7 ? "'-" : "";
    letters_ = kAlphabets[pick_(kAlphabets.size())];
    for (size_t count = 1 + pick_(8); count > 0; --count) {
      std::u32string word = some_letters();
      if (!words_.empty() && pick_(3) == 0) word = words_[pick_(words_.size())];
      if (pick_(4) == 0) word += (pick_(5) == 0 ? U"-" : U" ") + some_letters();
      words_.push_back(word);
      keywords.emplace_back(to_utf8(word));
    }
    if (pick_(2) == 1) extras = random_extras(keywords, pick_);
  }

  std::string text(size_t words) {
    constexpr std::array kBetween{U" ",  U" ",   U" ", U", ", U"",    U"_",
                                  U" _", U"__ ", U"'", U"-",  U" s ", U"\n\n"};
    constexpr std::array kEndings{U"", U"", U"", U"", U"s", U"ES", U"i", U"'s", U"é", U"を"};
    std::u32string result;
    for (; words > 0; --words) {
      std::u32string word = words_[pick_(words_.size())];
      if ((word.back() | 0x20) == 'y' && pick_(2) == 0) word.replace(word.size() - 1, 1, U"ies");
      result +=
          disguised(word + kEndings[pick_(kEndings.size())]) + kBetween[pick_(kBetween.size())];
    }
    return to_utf8(result);
  }

  Options options;
  Strings keywords;
  Extras extras;

 private:
  std::u32string some_letters() {
    std::u32string word;
    for (size_t count = 1 + pick_(pick_(6) == 0 ? 9 : 4); count > 0; --count)
      word += letters_[pick_(letters_.size())];
    return word;
  }

  std::u32string disguised(const std::u32string& word) {
    constexpr std::array kGaps{U" ", U".",    U"-",  U"_", U" . ", U"*",   U"。", U"•",
                               U"!", U"....", U"  ", U"$", U"|",   U" * ", U"*!"};
    constexpr std::array kSpaces{U" ", U"-", U"_", U".", U"/", U"~", U"*", U" - ", U" – ", U". "};
    const std::u32string gap = pick_(4) == 0 ? kGaps[pick_(kGaps.size())] : U"";
    std::u32string result;
    for (const char32_t letter : word) {
      if (letter == ' ') {
        result += kSpaces[pick_(kSpaces.size())];
        continue;
      }
      if (!result.empty() && pick_(16) != 0) result += gap;
      result.append(pick_(10) == 0 ? 2 + pick_(3) : 1, pick_(4) == 0 ? stand_in(letter) : letter);
    }
    return result;
  }

  char32_t stand_in(char32_t letter) {
    constexpr std::array<std::u32string_view, 12> kAlike{U"a4@аA", U"s5$ѕS", U"i1!|і¡", U"l1|£",
                                                         U"yуΥY",  U"cс¢",   U"e3€е",   U"o0о",
                                                         U"аa@",   U"оo0",   U"хxX",    U"сc"};
    for (const std::u32string_view alike : kAlike) {
      if (alike[0] == letter && pick_(4) != 0) return alike[1 + pick_(alike.size() - 1)];
    }
    return '*';
  }

  Pick pick_;
  std::u32string_view letters_;
  std::vector<std::u32string> words_;
};

}  // namespace ac::test

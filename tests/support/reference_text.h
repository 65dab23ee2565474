// Units, folds and word boundaries, written straight from the definitions in docs/unicode.md. It
// shares no code with the core: it folds whole units with ICU's string functions.
#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/text/options.h"

namespace ac::test {

class ReferenceText {
 public:
  // A byte that is not UTF-8 is the surrogate U+DC00 plus the byte.
  struct Unit {
    size_t begin;
    size_t end;
    std::u32string chars;
    std::u32string folded;  // empty for a unit that is skipped
    bool is_mapped = false;
  };
  using Units = std::vector<Unit>;

  explicit ReferenceText(const Options& options);

  // A match is a run of units whose folds spell the keyword's, and whose ends pass the tests below.
  Units units_of(std::string_view text) const;
  std::u32string fold_keyword(std::string_view keyword) const;
  // `next` is one past the last unit. A wildcard lifts the `word_test` of whole_words.
  bool may_start(const Units& units, size_t first, bool word_test = true) const;
  bool may_end(const Units& units, size_t next, bool word_test = true) const;

  static bool is_spaceless(char32_t code);
  // Of one unit, decomposed, under every option but char_map.
  static std::u32string fold(const std::u32string& unit, const Options& options);

 private:
  enum class Kind : uint8_t { kOther, kLetter, kHangul, kSpaceless, kListed };

  Units unmapped_units(std::string_view text) const;
  void read_char_map(std::string_view fields);
  void map(Unit& unit) const;
  Kind kind_of(char32_t code) const;
  Kind kind_as_written(const Units& units, size_t index, bool at_back) const;
  bool is_bridge(const Units& units, size_t index) const;
  size_t past_bridge(const Units& units, size_t index, size_t step, size_t& joiners) const;
  static bool join(Kind left, Kind right);
  static bool is_inside_emoji(const Units& units, size_t index);
  bool cuts_word(const Units& units, size_t inside, size_t outside) const;

  Options options_;
  std::u32string word_chars_;
  std::set<std::u32string> joiners_;
  std::map<std::u32string, std::u32string> char_map_;
};

// Values for random tests. Each is valid whatever the other options are.
inline constexpr std::array<std::string_view, 4> kSomeWordJoiners{"", "'", "'.-", "’ 1é"};
inline constexpr std::array<std::string_view, 4> kSomeLocales{"", "tr", "az-AZ", "de"};
inline constexpr auto kSomeCharMaps = [] {
  using namespace std::string_view_literals;
  return std::array{""sv,
                    "1\0i\0@\0a\0-\0s\0"sv,
                    ".\0\0-\0\0_\0\0"sv,
                    "S\0k\0s\0ff\0ж\0a\0a\0ж\0上\0.\0.\0\0k\0\0"sv,
                    "_\0 \0f\0É\0🍵\0a s\0か\0\0"sv,
                    " \0\0K\0.\0"sv};
}();

// Characters that fold, join units or bound words in unusual ways. Neighbours are related.
inline constexpr std::u32string_view kAwkwardChars =
    U"asSfikK.-_1 "
    U"\t\r\nßẞİıςσΣﬁſÅÅéÉøŁǅŉΐᾳᾼ™²¨ⓐⒶ㊀ｓｶﾞかがー〇上กั़मि한하ᄒ\u1161\u11AB\u0301\u0323\u0345\u034F"
    U"\u3099\u05B0"
    U"\u200B\u00AD\uFEFF\uFE0F\u00A0\u2003\u3000\u0085🍵𐐀𐐨ЙйЖжﷺ"
    U"иИ\u0306=≠\u0338Iİ\u0307iÎ'’´–@$æÞـ\u064E\u093C1\uFE0F\u20E3#"
    U"❤\u200D🌈🏽\U000E0067🇪🇸"
    U"\u2060을яР，";

std::string to_utf8(std::u32string_view text);
// Of the character at `offset`, or 1 for a byte that is not UTF-8.
size_t char_size(std::string_view text, size_t offset);

}  // namespace ac::test

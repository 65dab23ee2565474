// Units, folds and word boundaries, written straight from the definitions in docs/sql.md. It shares
// no code with the core: it folds whole units with ICU's string functions.
#pragma once

#include <array>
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
  };
  using Units = std::vector<Unit>;

  explicit ReferenceText(const Options& options);

  // A match is a run of units whose folds spell the keyword's, and whose ends pass the tests below.
  Units units_of(std::string_view text) const;
  std::u32string fold_keyword(std::string_view keyword) const;
  // `next` is one past the last unit. A wildcard lifts the `word_test` of whole_words.
  bool may_start(const Units& units, size_t first, bool word_test = true) const;
  bool may_end(const Units& units, size_t next, bool word_test = true) const;

  static std::u32string fold(const std::u32string& unit, const Options& options);

 private:
  bool cuts_word(const Units& units, size_t index) const;

  Options options_;
  std::u32string word_chars_;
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
    U"\u200B\u00AD\uFEFF\uFE0F\u00A0\u2003\u3000\u0085🍵𐐀𐐨ЙйЖжﷺ";

std::string to_utf8(std::u32string_view text);
// Of the character at `offset`, or 1 for a byte that is not UTF-8.
size_t char_size(std::string_view text, size_t offset);

}  // namespace ac::test

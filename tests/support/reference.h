// A slow matcher written straight from the definitions in docs/sql.md. It shares no code with the
// core: it folds whole units with ICU's string functions and tries every keyword at every unit.
#pragma once

#include <tuple>

#include "support/outcome.h"

namespace ac::test {

class Reference {
 public:
  Reference(const Strings& keywords, const Options& options = {}, Strings labels = {});

  // With `positions_in_bytes`, as in SQL_ASCII and for binary documents.
  Outcome expect(std::string_view text, bool positions_in_bytes = false) const;

  // Of one unit. A byte that is not UTF-8 is the surrogate U+DC00 plus the byte.
  static std::u32string fold(const std::u32string& unit, const Options& options);

 private:
  struct Unit {
    size_t begin;
    size_t end;
    std::u32string chars;
    std::u32string folded;
  };
  struct Span {
    size_t begin;
    size_t end;
    KeywordId keyword;

    bool operator<(const Span& other) const {
      return std::tie(begin, end, keyword) < std::tie(other.begin, other.end, other.keyword);
    }
  };

  std::vector<Unit> units_of(std::string_view text) const;
  bool cuts_word(const std::vector<Unit>& units, size_t index) const;
  std::vector<Span> all_matches(std::string_view text) const;
  static std::vector<Span> choose(const std::vector<Span>& all, Mode mode);
  ModeOutcome describe(std::string_view text, const std::vector<Span>& spans,
                       bool positions_in_bytes) const;
  std::string label(KeywordId id) const {
    return labels_[id - 1].value_or(keywords_[id - 1].value_or(""));
  }

  Strings keywords_;
  Options options_;
  Strings labels_;
  std::u32string word_chars_;
  std::vector<std::u32string> folded_keywords_;
};

// Characters that fold, join units or bound words in unusual ways. Neighbours are related.
inline constexpr std::u32string_view kAwkwardChars =
    U"asSfikK.-_1 "
    U"\t\r\nßẞİıςσΣﬁſÅÅéÉøŁǅŉΐᾳᾼ™²¨ⓐⒶ㊀ｓｶﾞかがー〇上กั़मि한하ᄒ\u1161\u11AB\u0301\u0323\u0345\u034F"
    U"\u3099\u05B0"
    U"\u200B\u00AD\uFEFF\uFE0F\u00A0\u2003\u3000\u0085🍵𐐀𐐨ЙйЖжﷺ";

std::string to_utf8(std::u32string_view text);

}  // namespace ac::test

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace ac {

inline constexpr size_t kMaxKeywordBytes = size_t{1} << 20;
// pg_dump cannot write a bytea of 512 MiB.
inline constexpr size_t kMaxAutomatonBytes = size_t{480} << 20;
inline constexpr uint8_t kMostTypos = 2;

// What a keyword list is compiled with. docs/sql.md defines each option.
struct Options {
  bool binary = false;
  bool ignore_case = false;
  bool whole_words = false;
  bool ignore_accents = false;
  bool normalize_unicode = false;
  bool collapse_whitespace = false;
  bool plurals = false;
  bool disguises = false;
  bool ignore_punctuation = false;
  bool evidence = false;
  uint8_t typos = 0;  // at most kMostTypos
  std::string_view word_chars = "_";
  // NOLINTBEGIN(readability-redundant-string-init): memcpy takes no null, even for no bytes.
  std::string_view word_joiners = "";
  // As given, not folded: each key, then its value, each ended by a zero byte.
  std::string_view char_map = "";
  std::string_view locale = "";
  // As given, each ended by a zero byte.
  std::string_view suffixes = "";
  // NOLINTEND(readability-redundant-string-init)

  bool has_endings() const { return plurals || !suffixes.empty(); }
  // Whether a match is always the keyword's own text, once both are folded.
  bool matches_as_written() const {
    return !has_endings() && !disguises && !ignore_punctuation && typos == 0;
  }
  bool folds() const {
    return ignore_case || ignore_accents || normalize_unicode || collapse_whitespace ||
           !char_map.empty();
  }
};

// Calls visit(suffix) for each of Options::suffixes.
template <class Visit>
void for_each_suffix(std::string_view suffixes, Visit&& visit) {
  while (!suffixes.empty()) {
    const std::string_view suffix = suffixes.substr(0, suffixes.find('\0'));
    suffixes.remove_prefix(std::min(suffixes.size(), suffix.size() + 1));
    visit(suffix);
  }
}

}  // namespace ac

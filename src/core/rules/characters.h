// The characters that have a part in a rule, outside quotes.
#pragma once

#include <string_view>

namespace ac::rule_chars {

inline constexpr char32_t kEnd = ~char32_t{0};

inline bool is_one_of(char32_t code, std::u32string_view set) {
  return set.find(code) != std::u32string_view::npos;
}
inline bool is_digit(char32_t code) { return code >= '0' && code <= '9'; }
bool is_space(char32_t code);
// Any double quote opens and any closes: languages pair them differently, and phones mix them.
inline bool is_quote(char32_t code) { return code == '"' || (code >= U'“' && code <= U'‟'); }
bool is_invisible(char32_t code);
// Works as is_invisible() does, but returns false for variation selectors and a flag's tags, which
// belong to the character before them.
bool is_invisible_at_end(char32_t code);
std::string_view without_invisible_edges(std::string_view text);

// The rest are for rules as people type them.

bool is_dash(char32_t code);
// Turns a full-width form into its ASCII character.
char32_t narrow(char32_t code);
// Does the same except to letters and digits, and turns any script's comma into ASCII's.
char32_t plain_sign(char32_t code);
// Returns the characters that can close a quote which the strict syntax lacks, such as «. It
// returns none for any other character.
std::u32string_view closers_of(char32_t code);

}  // namespace ac::rule_chars

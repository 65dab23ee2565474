// The characters that have a part in a rule, outside quotes.
#pragma once

#include <string_view>

namespace ac::rule_chars {

inline constexpr char32_t kEnd = ~char32_t{0};

bool is_space(char32_t code);
// Any of them opens and any closes: languages pair them differently, and phones mix them.
inline bool is_quote(char32_t code) { return code == '"' || (code >= U'“' && code <= U'‟'); }
bool is_invisible(char32_t code);
// But for those that are part of the character before them: variation selectors, and a flag's tags.
bool is_invisible_at_end(char32_t code);
std::string_view without_invisible_edges(std::string_view text);

}  // namespace ac::rule_chars

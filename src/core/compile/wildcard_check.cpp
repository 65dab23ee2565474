#include "core/compile/wildcard_check.h"

#include "core/compile/wildcards.h"

namespace ac {

bool WildcardCheck::is_cut_to_one_character(std::string_view keyword) {
  if (options_.char_map.empty() || keyword.find('*') == std::string_view::npos) return false;
  const Spelling spelling = read_stars(keyword, options_);
  if (spelling.flags == 0) return false;
  if (!without_map_) {
    Options unmapped = options_;
    unmapped.char_map = "";
    with_map_.emplace(host_, options_);
    without_map_.emplace(host_, unmapped);
  }
  const std::string_view literal = spelling.literal(literal_);
  return count_characters(*with_map_, literal) == 1 && count_characters(*without_map_, literal) > 1;
}

size_t WildcardCheck::count_characters(KeywordFolder& folder, std::string_view text) {
  folded_.clear();
  folder.append(text, folded_);
  size_t count = 0;
  for_each_char(host_, view_of(folded_), [&](char32_t /*code*/) { ++count; });
  return count;
}

}  // namespace ac

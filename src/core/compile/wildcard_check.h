#pragma once

#include <optional>

#include "core/text/unit.h"

namespace ac {

// Recognises the keywords that char_map turns into a wildcard on one character. With stars mapped
// to nothing, f*** finds every word that starts with f.
class WildcardCheck {
 public:
  WildcardCheck(Host& host, const Options& options)
      : host_(host), options_(options), literal_(host), folded_(host) {}

  // Takes a keyword in which stars are wildcards.
  bool is_cut_to_one_character(std::string_view keyword);

 private:
  size_t count_characters(KeywordFolder& folder, std::string_view text);

  Host& host_;
  const Options& options_;
  std::optional<KeywordFolder> with_map_;
  std::optional<KeywordFolder> without_map_;
  Bytes literal_;
  Bytes folded_;
};

}  // namespace ac

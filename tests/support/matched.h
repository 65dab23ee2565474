#pragma once

#include "support/checks.h"

namespace ac::test {

using Texts = std::vector<std::string>;

// The text of each overlapping match. Every function must agree with the reference matcher.
inline Texts matched(const Strings& keywords, const Extras& extras, std::string_view text,
                     const Options& options = kWordOptions) {
  Comparison comparison(keywords, options, {}, extras);
  EXPECT_TRUE(comparison.agrees(text));
  const Outcome outcome = Observer().observe(comparison.automaton(), text);
  Texts texts;
  for (const Found& found : outcome.by_mode[0].matches) texts.push_back(found.matched);
  return texts;
}

}  // namespace ac::test

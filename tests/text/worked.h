// Worked examples: a document with its matches in brackets.
#pragma once

#include "support/checks.h"

namespace ac::test {

// Checks the core, and the reference with it, against what `marked` shows.
inline testing::AssertionResult finds(const Strings& keywords, const Options& options,
                                      std::string_view marked) {
  std::string text(marked);
  std::erase_if(text, [](char byte) { return byte == '[' || byte == ']'; });
  Comparison comparison(keywords, options);
  const std::string actual = Observer().observe(comparison.automaton(), text).highlighted;
  if (actual != marked) return testing::AssertionFailure() << "found " << actual;
  const testing::AssertionResult whole = comparison.agrees(text);
  return whole ? comparison.agrees(text, 1) : whole;
}

// Options::char_map from keys and values in turn.
inline std::string char_map_of(const std::vector<std::string>& fields) {
  std::string map;
  for (const std::string& field : fields) map += field + '\0';
  return map;
}

}  // namespace ac::test

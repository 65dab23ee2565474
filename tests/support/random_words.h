// Random arguments for ac_compile_words, from a seed or from a fuzzer's bytes.
#pragma once

#include "support/reference.h"

namespace ac::test {

// pick(n) gives a number below n.
template <class Pick>
Options with_random_text_options(Options options, Pick&& pick) {
  options.word_joiners = kSomeWordJoiners[pick(kSomeWordJoiners.size())];
  options.char_map = kSomeCharMaps[pick(kSomeCharMaps.size())];
  options.locale = kSomeLocales[pick(kSomeLocales.size())];
  return options;
}

// Makes exceptions of some of `entries`, which keeps the first, and may put stars on any.
template <class Pick>
Extras random_extras(Strings& entries, Pick&& pick) {
  constexpr std::array kEnds{"", "", "", "", "*", "*", "*", "\\*", "**", " *", "*\r"};
  Extras extras{.wildcards = pick(2) == 1};
  for (auto& entry : entries) {
    if (!extras.wildcards) break;
    std::string starred = kEnds[pick(kEnds.size())];
    starred += entry.value_or("");
    entry = starred + kEnds[pick(kEnds.size())];
  }
  for (size_t count = pick(entries.size() / 2 + 1); count > 0; --count) {
    extras.exceptions.push_back(entries.back());
    entries.pop_back();
  }
  const bool has_ids = pick(2) == 1;
  const bool has_flags = pick(2) == 1;
  for (size_t i = 0; i < entries.size(); ++i) {
    const auto high = static_cast<int64_t>(pick(9)) - 4;
    if (has_ids) extras.ids.push_back(high * 500'000'000 + static_cast<int64_t>(i));
    if (has_flags) extras.case_sensitive.push_back(pick(2) == 1);
  }
  return extras;
}

}  // namespace ac::test

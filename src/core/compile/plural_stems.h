// A plural in -ies does not start with its keyword, so the scan needs a pattern of its own for it:
// the keyword's stem. In a list of n entries, the stem of entry k has the id n + k.
#pragma once

#include "core/compile/pattern.h"

namespace ac {

// Returns how many ids the tables have.
inline uint32_t table_id_count(const KeywordList& list, const Options& options) {
  return list.size() * (options.plurals ? 2 : 1);
}

// Returns what a stem's pattern ends in. It has the ending where that has only one spelling, since
// a stem as short as that of "spy" would let much through the screens.
inline std::string_view ending_in_stems(const Options& options) {
  return options.ignore_case && !options.disguises ? "ies" : "";
}

// Adds stems to the patterns of `list`, whose bytes are in `folded`. Among equal patterns, only the
// first gets one.
void add_plural_stems(Host& host, const KeywordList& list, const Options& options,
                      Buffer<Pattern>& patterns, Bytes& folded);

}  // namespace ac

#pragma once

#include "core/compile/length_counts.h"
#include "core/format/screen.h"

namespace ac {

struct NibbleDraft {
  // By a rough model of ordinary text in any language.
  bool passes_at_most_one_in(uint64_t offsets) const;

  NibbleScreen screen;
  uint8_t short_buckets;
};

// Patterns shorter than `filter_width` get buckets of their own.
NibbleDraft draft_nibble_screen(Host& host, const PatternSet& patterns, const LengthCounts& lengths,
                                uint32_t filter_width);

}  // namespace ac

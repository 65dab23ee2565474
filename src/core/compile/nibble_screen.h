#pragma once

#include <optional>

#include "core/compile/length_counts.h"
#include "core/format/screen.h"

namespace ac {

struct NibbleDraft {
  NibbleScreen screen;
  uint8_t short_buckets;
  bool has_only_bytes;
};

// Patterns shorter than `filter_width` get buckets of their own. Nothing if the screen would pass
// too much of ordinary text.
std::optional<NibbleDraft> draft_nibble_screen(Host& host, const PatternSet& patterns,
                                               const LengthCounts& lengths, uint32_t filter_width);

}  // namespace ac

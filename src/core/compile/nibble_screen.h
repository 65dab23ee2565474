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

// Returns nothing if the screen would pass more than `most_per_mille` of the offsets of ordinary
// text. Patterns shorter than `filter_width` get buckets of their own.
std::optional<NibbleDraft> draft_nibble_screen(Host& host, const PatternSet& patterns,
                                               const LengthCounts& lengths, uint32_t filter_width,
                                               uint32_t most_per_mille);

}  // namespace ac

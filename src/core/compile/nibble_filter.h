#pragma once

#include "core/compile/pattern.h"
#include "core/format/filter.h"

namespace ac {

// Patterns shorter than `coarse_width` get buckets of their own.
NibbleFilter build_nibble_filter(Host& host, const PatternSet& patterns, uint32_t coarse_width);

}  // namespace ac

#pragma once

#include "core/build/pattern.h"
#include "core/format/tables.h"

namespace ac {

// Returns the filter's words, and sets its size and widths in `header`.
Buffer<uint32_t> build_prefix_filter(Host& host, const PatternSet& patterns, TablesHeader& header);

}  // namespace ac

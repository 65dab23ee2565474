#pragma once

#include "core/compile/pattern.h"
#include "core/format/prefix_filter.h"

namespace ac {

// Fills filter.stored_size() bytes. Leaves out patterns shorter than its width.
void write_prefix_filter(Host& host, const PatternSet& patterns, PrefixFilter filter, uint8_t* out);

}  // namespace ac

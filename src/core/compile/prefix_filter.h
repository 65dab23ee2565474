#pragma once

#include "core/compile/pattern.h"
#include "core/format/filter.h"

namespace ac {

struct PrefixFilterShapes {
  PrefixFilter::Shape coarse;
  PrefixFilter::Shape fine;
};

PrefixFilterShapes choose_prefix_filters(Host& host, const PatternSet& patterns);

// Fills shape.stored_size() bytes. Leaves out patterns shorter than every width.
void write_prefix_filter(Host& host, const PatternSet& patterns, const PrefixFilter::Shape& shape,
                         uint8_t* out);

}  // namespace ac

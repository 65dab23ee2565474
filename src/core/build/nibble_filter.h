#pragma once

#include "core/build/pattern.h"
#include "core/format/filter.h"

namespace ac {

NibbleFilter build_nibble_filter(Host& host, const PatternSet& patterns);

}  // namespace ac

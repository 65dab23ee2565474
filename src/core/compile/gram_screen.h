#pragma once

#include "core/compile/pattern.h"
#include "core/format/tables.h"

namespace ac {

// Fills plan.grams.stored_size() bytes.
void write_gram_screen(Host& host, const PatternSet& patterns, const ScanPlan& plan, uint8_t* out);

}  // namespace ac

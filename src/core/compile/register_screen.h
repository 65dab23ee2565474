#pragma once

#include "core/compile/buckets.h"
#include "core/format/tables.h"

namespace ac {

// Chooses the number of hashes that should cost least, or none if the gram screen would do better.
RegisterScreen choose_register_screen(Host& host, const PatternSet& patterns,
                                      const Buckets& buckets);

// Fills plan.registers.stored_size() bytes.
void write_register_screen(Host& host, const PatternSet& patterns, const ScanPlan& plan,
                           uint8_t* out);

}  // namespace ac

#pragma once

#include "core/scan/candidates.h"

namespace ac::test {

// The register screen's AVX-512 kernel, compiled with SIMDe so that any CPU can test it.
Batch find_by_emulated_registers(const Tables& tables, const Haystack& text, uint32_t count,
                                 uint32_t room, uint16_t* candidates);

}  // namespace ac::test

#pragma once

#include "core/scan/candidates.h"

namespace ac::test {

// Returns settings that run the AVX-512 kernels compiled with SIMDe, so that any CPU can test them.
ScanSettings emulated_avx512();

}  // namespace ac::test

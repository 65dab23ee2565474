// The instruction sets that the vector kernels are built for, chosen at run time.
#pragma once

#include <cstdint>

namespace ac {

// kAvx512 has its own fold and screens, and runs kAvx2's kernel for the gram screen.
enum class Simd : uint8_t { kOff, kNeon, kAvx2, kAvx512 };

bool is_supported(Simd simd);
Simd best_simd();
const char* name_of(Simd simd);

}  // namespace ac

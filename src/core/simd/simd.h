// The instruction sets that the vector kernels are built for, chosen at run time.
#pragma once

#include <cstdint>

namespace ac {

// kAvx512 has the register screen, and runs kAvx2's kernels for everything else.
enum class Simd : uint8_t { kOff, kNeon, kAvx2, kAvx512 };

// What kAvx512's own code is compiled for. is_supported() asks the CPU for each of these.
#define AC_AVX512_TARGET "avx512f,avx512bw,avx512vbmi,gfni,avx2,bmi,bmi2,popcnt"

bool is_supported(Simd simd);
Simd best_simd();
const char* name_of(Simd simd);

}  // namespace ac

#include "core/simd/simd.h"

#include <array>
#include <cstddef>

namespace ac {

// Not hwy::SupportedTargets(): loading Highway's shared library calibrates a timer with RDTSCP,
// which would delay every backend, and kill it on a CPU without that instruction.
bool is_supported(Simd simd) {
#if defined(__x86_64__)
  if (simd == Simd::kAvx2) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  }
  // These also ask whether the operating system saves the wide registers.
  if (simd == Simd::kAvx512) {
    return is_supported(Simd::kAvx2) && __builtin_cpu_supports("popcnt") &&
           __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2") &&
           __builtin_cpu_supports("gfni");
  }
#elif defined(__aarch64__)
  if (simd == Simd::kNeon) return true;
#endif
  return simd == Simd::kOff;
}

Simd best_simd() {
  for (const Simd simd : {Simd::kAvx512, Simd::kAvx2, Simd::kNeon}) {
    if (is_supported(simd)) return simd;
  }
  return Simd::kOff;
}

const char* name_of(Simd simd) {
  constexpr std::array kNames{"off", "neon", "avx2", "avx512"};
  return kNames[static_cast<size_t>(simd)];
}

}  // namespace ac

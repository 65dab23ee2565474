#include "core/simd.h"

#include "core/simd_targets.h"

#include <hwy/targets.h>

#include <array>
#include <cstddef>

namespace ac {

bool is_supported(Simd simd) {
  static const int64_t available = hwy::SupportedTargets() & HWY_TARGETS;
  constexpr std::array<int64_t, 4> kTargets{0, HWY_NEON, HWY_AVX2, HWY_AVX3_DL};
  return simd == Simd::kOff || (available & kTargets[static_cast<size_t>(simd)]) != 0;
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

// Include before Highway: sets it up for the targets that Simd names.
#pragma once

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

// Whether the target being compiled is one of ours, rather than Highway's fallback.
#define AC_VECTOR_TARGET (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_NEON)

// The version of `kernel` built for `simd`, or the pointer `scalar` if this compiler built none.
#define AC_CHOOSE_KERNEL(simd, kernel, scalar)                                              \
  [](Simd chosen) {                                                                         \
    const std::array<decltype(scalar), 4> kernels{                                          \
        scalar, HWY_CHOOSE_NEON(kernel), HWY_CHOOSE_AVX2(kernel), HWY_CHOOSE_AVX2(kernel)}; \
    const auto built = kernels[static_cast<size_t>(chosen)];                                \
    return built != nullptr ? built : kernels[0];                                           \
  }(simd)

// What the AVX-512 kernels share. They work on blocks of 64 bytes, and keep a bit for each byte, or
// lane, in a 64-bit mask.
//
// The kernels are headers, so that the tests can compile them a second time with emulated
// intrinsics: such a file declares those first, and defines AC_AVX512 as nothing.
#pragma once

#include <algorithm>

#include "core/base/bytes.h"
#include "core/simd/repeated_bytes.h"

#ifndef AC_AVX512
#include <immintrin.h>
// Only functions with this attribute use AVX-512. A compiler flag would also reach the inline
// functions of other headers, whose copies the linker could then give to every CPU.
// is_supported() asks the CPU for each of these features.
#define AC_AVX512 \
  [[gnu::target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,gfni,avx2,bmi,bmi2,popcnt")]]
#endif
#define AC_AVX512_INLINE [[gnu::always_inline]] AC_AVX512 inline

namespace ac {
// The real and the emulated versions must not be merged by the linker.
// NOLINTNEXTLINE(cert-dcl59-cpp,google-build-namespaces)
namespace {

inline constexpr size_t kBlockSize = 64;

// Returns the mask of the first `count` lanes, or of all.
AC_AVX512_INLINE uint64_t first_lanes(size_t count) {
  return _bzhi_u64(~uint64_t{0}, std::min(count, kBlockSize));
}

// Returns `byte` in every lane.
AC_AVX512_INLINE __m512i each(uint8_t byte) {
  return _mm512_set1_epi32(load<int32_t>(kRepeatedBytes[byte].data()));
}

// Returns a row of 16 bytes, four times over.
AC_AVX512_INLINE __m512i each_row(const uint8_t* row) {
  return _mm512_maskz_broadcast_i32x4(0xFFFF, load<__m128i>(row));
}

// Returns 0, 1, 2 and so on, in lanes of type T.
template <class T>
AC_AVX512_INLINE __m512i lane_numbers() {
  alignas(kBlockSize) static constexpr auto kNumbers = [] {
    std::array<T, kBlockSize / sizeof(T)> numbers{};
    for (size_t lane = 0; lane < numbers.size(); ++lane) numbers[lane] = lane;
    return numbers;
  }();
  return _mm512_loadu_si512(kNumbers.data());
}

// Returns the block at `offset` of a text. Lanes past its end are zero, and are not read.
AC_AVX512_INLINE __m512i block_at(const uint8_t* text, size_t size, size_t offset) {
  offset = std::min(offset, size);
  return _mm512_maskz_loadu_epi8(first_lanes(size - offset), text + offset);
}

// Looks up the low seven bits of each lane in a table of 128 bytes.
AC_AVX512_INLINE __m512i look_up(const uint8_t* table, __m512i indices) {
  return _mm512_permutex2var_epi8(_mm512_loadu_si512(table), indices,
                                  _mm512_loadu_si512(table + kBlockSize));
}

// Moves the lanes of `mask` to the front. The form that zeroes the other lanes is slower on AMD,
// where it waits for whatever last wrote its register.
AC_AVX512_INLINE __m512i compress(uint64_t mask, __m512i bytes) {
  return _mm512_mask_compress_epi8(bytes, mask, bytes);
}

}  // namespace
}  // namespace ac

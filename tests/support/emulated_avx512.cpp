#include "support/emulated_avx512.h"

#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512/add.h>
#include <simde/x86/avx512/and.h>
#include <simde/x86/avx512/broadcast.h>
#include <simde/x86/avx512/cmpeq.h>
#include <simde/x86/avx512/cmple.h>
#include <simde/x86/avx512/cmplt.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/min.h>
#include <simde/x86/avx512/mov.h>
#include <simde/x86/avx512/mov_mask.h>
#include <simde/x86/avx512/movm.h>
#include <simde/x86/avx512/or.h>
#include <simde/x86/avx512/permutex2var.h>
#include <simde/x86/avx512/permutexvar.h>
#include <simde/x86/avx512/set.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/setzero.h>
#include <simde/x86/avx512/shuffle.h>
#include <simde/x86/avx512/slli.h>
#include <simde/x86/avx512/srli.h>
#include <simde/x86/avx512/storeu.h>
#include <simde/x86/avx512/sub.h>
#include <simde/x86/avx512/test.h>
#include <simde/x86/avx512/xor.h>
#include <simde/x86/gfni.h>

namespace {

using Lanes = std::array<uint8_t, 64>;

// SIMDe 0.7.4 lacks the functions below.

// Like the instruction, this touches only the bytes of the mask.
simde__m512i load_masked(uint64_t mask, const uint8_t* from) {
  Lanes lanes{};
  for (; mask != 0; mask &= mask - 1) lanes[std::countr_zero(mask)] = from[std::countr_zero(mask)];
  return simde_mm512_loadu_si512(lanes.data());
}

// In each 16 bytes, those of `low` from `shift` on, and then those of `high`.
simde__m512i align_parts(simde__m512i high, simde__m512i low, size_t shift) {
  const auto highs = ac::load<Lanes>(&high);
  const auto lows = ac::load<Lanes>(&low);
  Lanes lanes;
  for (size_t part = 0; part < lanes.size(); part += 16) {
    std::copy_n(&lows[part + shift], 16 - shift, &lanes[part]);
    std::copy_n(&highs[part], shift, &lanes[part + 16 - shift]);
  }
  return simde_mm512_loadu_si512(lanes.data());
}

// Returns the lanes of `mask`, each a T, followed by the later lanes of `rest`.
template <class T>
simde__m512i compress_lanes(simde__m512i rest, uint64_t mask, simde__m512i from) {
  using Array = std::array<T, sizeof from / sizeof(T)>;
  const auto source = ac::load<Array>(&from);
  auto lanes = ac::load<Array>(&rest);
  for (T* out = lanes.data(); mask != 0; mask &= mask - 1) *out++ = source[std::countr_zero(mask)];
  return simde_mm512_loadu_si512(lanes.data());
}

uint64_t low_bits(uint64_t bits, size_t count) {
  return count >= 64 ? bits : bits & ((uint64_t{1} << count) - 1);
}

uint64_t extract_bits(uint64_t bits, uint64_t mask) {
  uint64_t result = 0;
  for (size_t out = 0; mask != 0; mask &= mask - 1)
    result |= (bits >> std::countr_zero(mask) & 1) << out++;
  return result;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): Intel's names
#undef _mm512_maskz_loadu_epi8
#undef _mm512_alignr_epi8
#define _mm512_maskz_loadu_epi8 load_masked
#define _mm512_alignr_epi8 align_parts
#define _mm512_mask_compress_epi8 compress_lanes<uint8_t>
#define _mm512_mask_compress_epi16 compress_lanes<uint16_t>
#define _bzhi_u64 low_bits
#define _pext_u64 extract_bits
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

#define AC_AVX512
#include "core/scan/avx512_screens.h"
#include "core/text/avx512_fold.h"

namespace ac::test {

ScanSettings emulated_avx512() {
  return {.wide_screens = &kWideScreens, .wide_fold = &fold_simple_wide<Simd::kOff>};
}

}  // namespace ac::test

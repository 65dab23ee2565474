#include "support/emulated_avx512.h"

#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512/cmpeq.h>
#include <simde/x86/avx512/cmple.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/max.h>
#include <simde/x86/avx512/mov.h>
#include <simde/x86/avx512/or.h>
#include <simde/x86/avx512/permutex2var.h>
#include <simde/x86/avx512/set.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/setzero.h>
#include <simde/x86/avx512/storeu.h>
#include <simde/x86/avx512/sub.h>
#include <simde/x86/avx512/xor.h>
#include <simde/x86/gfni.h>

namespace {

using Lanes = std::array<uint8_t, 64>;

// SIMDe 0.7.4 lacks these two. Like the instruction, this one touches only the bytes of the mask.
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

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): Intel's names
#undef _mm512_maskz_loadu_epi8
#undef _mm512_alignr_epi8
#define _mm512_maskz_loadu_epi8 load_masked
#define _mm512_alignr_epi8 align_parts
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

#define AC_AVX512
#include "core/scan/avx512_screens.h"

namespace ac::test {

Batch find_by_emulated_registers(const Tables& tables, const Haystack& text, uint32_t count,
                                 uint32_t room, uint16_t* candidates) {
  return run_register_screen(tables, text, count, room, candidates);
}

}  // namespace ac::test

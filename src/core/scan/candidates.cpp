// Highway compiles this file once for each instruction set.
#include "core/scan/candidates.h"

#include "core/scan/prefix_test.h"
#include "core/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/candidates.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_masks.h"

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

// Appends `first` plus the place of each set bit.
HWY_INLINE uint16_t* append_offsets(uint64_t bits, size_t first, uint16_t* out) {
#if HWY_TARGET == HWY_AVX3_DL
  const __m512i places = _mm512_maskz_compress_epi8(bits, hn::Iota(ByteLanes(), 0).raw);
  const __m512i base = _mm512_set1_epi16(static_cast<int16_t>(first));
  const int count = std::popcount(bits);
  _mm512_storeu_si512(out,
                      _mm512_add_epi16(base, _mm512_cvtepu8_epi16(_mm512_castsi512_si256(places))));
  _mm512_storeu_si512(
      out + 32, _mm512_add_epi16(base, _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(places, 1))));
  return out + count;
#else
  static constexpr auto kPlaces = [] {
    std::array<std::array<uint16_t, 8>, 256> places{};
    for (size_t byte = 0; byte < places.size(); ++byte) {
      for (uint16_t bit = 0, count = 0; bit < 8; ++bit) {
        if ((byte >> bit & 1) != 0) places[byte][count++] = bit;
      }
    }
    return places;
  }();
  const hn::Full128<uint16_t> words;
  auto base = hn::Set(words, static_cast<uint16_t>(first));
#pragma GCC unroll 4
  for (size_t shift = 0; shift < kLanes; shift += 8) {
    const auto byte = static_cast<uint8_t>(bits >> shift);
    hn::StoreU(hn::Add(base, hn::LoadU(words, kPlaces[byte].data())), words, out);
    base = hn::Add(base, hn::Set(words, 8));
    out += std::popcount(byte);
  }
  return out;
#endif
}

size_t find_candidates(const Tables& tables, const uint8_t* text, size_t count,
                       uint16_t* candidates) {
  const ByteLanes lanes;
  std::array<ByteVector, NibbleFilter::kProbes> low;
  std::array<ByteVector, NibbleFilter::kProbes> high;
#pragma GCC unroll 8
  for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
    low[probe] = hn::LoadDup128(lanes, tables.nibbles().low[probe].data());
    high[probe] = hn::LoadDup128(lanes, tables.nibbles().high[probe].data());
  }
  const auto nibble = hn::Set(lanes, 15);

  uint16_t* out = candidates;
  for (size_t offset = 0; offset < count; offset += kLanes) {
    auto buckets = hn::Set(lanes, 255);
#pragma GCC unroll 8
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      const auto bytes = hn::LoadU(lanes, text + offset + probe);
      buckets =
          hn::And(buckets, hn::And(hn::TableLookupBytes(low[probe], hn::And(bytes, nibble)),
                                   hn::TableLookupBytes(high[probe], hn::ShiftRight<4>(bytes))));
    }
    out = append_offsets(bits_of(hn::Ne(buckets, hn::Zero(lanes))) & first_lanes(count - offset),
                         offset, out);
  }
  return keep_known_prefixes(tables.prefixes(), text, candidates, out - candidates);
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

// Without vectors the nibble filter costs more than it saves.
size_t find_candidates_scalar(const Tables& tables, const uint8_t* text, size_t count,
                              uint16_t* candidates) {
  for (size_t offset = 0; offset < count; ++offset)
    candidates[offset] = static_cast<uint16_t>(offset);
  return keep_known_prefixes(tables.prefixes(), text, candidates, count);
}

}  // namespace

CandidateKernel candidate_kernel(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, find_candidates, find_candidates_scalar);
}

}  // namespace ac
#endif

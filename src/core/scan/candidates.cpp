// Highway compiles this file once for each instruction set.
#include "core/scan/candidates.h"

#include "core/scan/prefix_test.h"
#include "core/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/candidates.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_masks.h"

#if HWY_TARGET == HWY_AVX3_DL
#include "core/scan/coarse_avx512.h"
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

#if HWY_TARGET != HWY_AVX3_DL
// Writes the offsets of the set bits of `blocks`, which cover `size` bytes, and returns how many.
HWY_INLINE size_t list_offsets(const uint64_t* blocks, size_t size, uint16_t* offsets) {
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
  auto base = hn::Zero(words);
  size_t count = 0;
  for (size_t first = 0; first < size; first += kLanes, ++blocks) {
    const uint64_t bits = *blocks;
#pragma GCC unroll 4
    for (size_t shift = 0; shift < kLanes; shift += 8) {
      const auto byte = static_cast<uint8_t>(bits >> shift);
      hn::StoreU(hn::Add(base, hn::LoadU(words, kPlaces[byte].data())), words, offsets + count);
      base = hn::Add(base, hn::Set(words, 8));
      count += std::popcount(byte);
    }
  }
  return count;
}

// The same, for those that pass the coarse filter.
HWY_INLINE size_t list_coarse_offsets(const PrefixFilter& filter, const uint8_t* text,
                                      const uint64_t* blocks, size_t size, uint16_t* offsets) {
  return keep_coarse_prefixes(filter, text, offsets, list_offsets(blocks, size, offsets));
}
#endif

size_t find_candidates(const Tables& tables, const uint8_t* text, size_t count,
                       uint16_t* candidates) {
  const ByteLanes lanes;
  // Not std::array, whose constructor is not compiled for this target.
  ByteVector low[NibbleFilter::kProbes];
  ByteVector high[NibbleFilter::kProbes];
#pragma GCC unroll 8
  for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
    low[probe] = hn::LoadDup128(lanes, tables.nibbles().low[probe].data());
    high[probe] = hn::LoadDup128(lanes, tables.nibbles().high[probe].data());
  }
  const auto nibble = hn::Set(lanes, 15);
  const auto short_buckets = static_cast<uint8_t>(tables.nibbles().short_buckets);
  const auto in_buckets = [&](ByteVector buckets, uint8_t wanted, size_t offset) HWY_ATTR {
    return bits_of(hn::Ne(hn::And(buckets, hn::Set(lanes, wanted)), hn::Zero(lanes))) &
           first_lanes(count - offset);
  };

  std::array<uint64_t, kBatchSize / kLanes> long_ones;
  std::array<uint64_t, kBatchSize / kLanes> passed;
  uint64_t any = 0;
  for (size_t offset = 0; offset < count; offset += kLanes) {
    auto buckets = hn::Set(lanes, 255);
#pragma GCC unroll 8
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      const auto bytes = hn::LoadU(lanes, text + offset + probe);
      buckets =
          hn::And(buckets, hn::And(hn::TableLookupBytes(low[probe], hn::And(bytes, nibble)),
                                   hn::TableLookupBytes(high[probe], hn::ShiftRight<4>(bytes))));
    }
    any |= long_ones[offset / kLanes] = in_buckets(buckets, ~short_buckets, offset);
    if (short_buckets != 0)
      any |= passed[offset / kLanes] = in_buckets(buckets, short_buckets, offset);
  }
  if (any == 0) return 0;

  const size_t kept =
      list_coarse_offsets(tables.coarse(), text, long_ones.data(), count, candidates);
  if (short_buckets == 0) return kept;

  for (size_t i = 0; i < kept; ++i)
    passed[candidates[i] / kLanes] |= uint64_t{1} << candidates[i] % kLanes;
  return list_offsets(passed.data(), count, candidates);
}

size_t refine_candidates(const Tables& tables, const uint8_t* text, size_t count,
                         uint16_t* candidates) {
  return keep_fine_prefixes(tables.fine(), text, candidates, count);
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
  if (tables.nibbles().short_buckets != 0) return count;
  return keep_coarse_prefixes(tables.coarse(), text, candidates, count);
}

size_t refine_candidates_scalar(const Tables& tables, const uint8_t* text, size_t count,
                                uint16_t* candidates) {
  return keep_fine_prefixes(tables.fine(), text, candidates, count);
}

}  // namespace

FilterKernels filter_kernels(Simd simd) {
  return {AC_CHOOSE_KERNEL(simd, find_candidates, find_candidates_scalar),
          AC_CHOOSE_KERNEL(simd, refine_candidates, refine_candidates_scalar)};
}

}  // namespace ac
#endif

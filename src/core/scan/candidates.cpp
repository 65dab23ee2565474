// Highway compiles this file once for each instruction set.
#include "core/scan/candidates.h"

#include "core/scan/padded_text.h"
#include "core/scan/prefix_test.h"
#include "core/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/candidates.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"

#if AC_VECTOR_TARGET
#if HWY_TARGET == HWY_AVX3_DL
#include "core/scan/filters_avx512.h"
#else
#include "core/scan/filters_portable.h"
#endif

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

size_t find_candidates(const Tables& tables, const Haystack& haystack, size_t count,
                       uint16_t* candidates) {
  const uint8_t* text = haystack.rest();
  const size_t readable = haystack.rest_size();
#if HWY_TARGET != HWY_AVX3_DL
  // Only AVX-512 has masked loads.
  const PaddedText padded(text, readable, count);
  text = padded.bytes();
#endif
  const ByteLanes lanes;
  const auto short_buckets = static_cast<uint8_t>(tables.nibbles().short_buckets);
  const NibbleTest nibbles(tables.nibbles(), text, readable);
  std::array<uint64_t, kBatchSize / kLanes> long_ones;
  std::array<uint64_t, kBatchSize / kLanes> passed;
  uint64_t any = 0;
  const uint8_t* const words = haystack.words == nullptr ? nullptr : haystack.words + haystack.from;
  uint64_t letter_before = 0;
  for (size_t offset = 0; offset < count; offset += kLanes) {
    uint64_t wanted = first_lanes(count - offset);
    if (words != nullptr) {
      const ByteVector bytes = load_block(words, readable, offset);
      const uint64_t letters =
          bits_of(in_range(hn::Or(bytes, hn::Set(lanes, 'a' - 'A')), 'a', 'z'));
      wanted &= ~(letters & (letters << 1 | letter_before));
      letter_before = letters >> (kLanes - 1);
    }
    const ByteVector buckets = nibbles.buckets_at(offset);
    const auto in_buckets = [&](uint8_t which) HWY_ATTR {
      return bits_of(hn::Ne(hn::And(buckets, hn::Set(lanes, which)), hn::Zero(lanes))) & wanted;
    };
    any |= long_ones[offset / kLanes] = in_buckets(~short_buckets);
    if (short_buckets != 0) any |= passed[offset / kLanes] = in_buckets(short_buckets);
  }
  if (any == 0) return 0;

  const size_t kept =
      list_coarse_offsets(tables.coarse(), text, readable, long_ones.data(), count, candidates);
  if (short_buckets == 0) return kept;

  for (size_t i = 0; i < kept; ++i)
    passed[candidates[i] / kLanes] |= uint64_t{1} << candidates[i] % kLanes;
  return list_offsets(passed.data(), count, candidates);
}

size_t refine_candidates(const Tables& tables, const Haystack& haystack, size_t count,
                         uint16_t* candidates) {
  return keep_fine_prefixes(tables.fine(), haystack.rest(), haystack.rest_size(), candidates,
                            count);
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

// Without vectors the nibble filter costs more than it saves.
size_t find_candidates_scalar(const Tables& tables, const Haystack& haystack, size_t count,
                              uint16_t* candidates) {
  for (size_t offset = 0; offset < count; ++offset)
    candidates[offset] = static_cast<uint16_t>(offset);
  if (tables.nibbles().short_buckets != 0) return count;
  return keep_coarse_prefixes(tables.coarse(),
                              PaddedText(haystack.rest(), haystack.rest_size(), count).bytes(),
                              candidates, count);
}

size_t refine_candidates_scalar(const Tables& tables, const Haystack& haystack, size_t count,
                                uint16_t* candidates) {
  return keep_fine_prefixes(tables.fine(), haystack.rest(), haystack.rest_size(), candidates,
                            count);
}

}  // namespace

FilterKernels filter_kernels(Simd simd) {
  return {AC_CHOOSE_KERNEL(simd, find_candidates, &find_candidates_scalar),
          AC_CHOOSE_KERNEL(simd, refine_candidates, &refine_candidates_scalar)};
}

}  // namespace ac
#endif

// The byte, nibble and register screens in AVX-512. See simd/avx512.h for why this is a header.
//
// Each screen is a class whose ruled_out() takes a block and the block after it, and returns the
// buckets ruled out at each offset of the first. One loop runs them all.
#pragma once

#include "core/scan/candidates.h"
#include "core/scan/filter_candidates.h"
#include "core/simd/avx512.h"

namespace ac {
// NOLINTNEXTLINE(cert-dcl59-cpp,google-build-namespaces)
namespace {

// Runs a NibbleScreen. With kComparesBytes, each of its probes accepts just one byte.
template <bool kComparesBytes>
class WideProbes {
 public:
  AC_AVX512_INLINE explicit WideProbes(const Tables& tables) {
    const NibbleScreen& screen = tables.plan().nibbles;
#pragma GCC unroll 3
    for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe) {
      places_[probe] = _mm512_add_epi8(lane_numbers<uint8_t>(), each(screen.places[probe]));
      low_[probe] =
          kComparesBytes ? each(screen.only_bytes[probe]) : each_row(screen.low[probe].data());
      high_[probe] = each_row(screen.high[probe].data());
    }
  }

  AC_AVX512_INLINE __m512i ruled_out(__m512i block, __m512i next) const {
    const __m512i any = _mm512_or_si512(
        _mm512_or_si512(probe(0, block, next), probe(1, block, next)), probe(2, block, next));
    if constexpr (!kComparesBytes) return any;
    // Any difference rules out every bucket.
    return _mm512_sub_epi8(_mm512_setzero_si512(), _mm512_min_epu8(any, each(1)));
  }

 private:
  AC_AVX512_INLINE __m512i probe(size_t which, __m512i block, __m512i next) const {
    const __m512i bytes = _mm512_permutex2var_epi8(block, places_[which], next);
    if constexpr (kComparesBytes) return _mm512_xor_si512(bytes, low_[which]);
    // A row is repeated, so the bits above a nibble need not be cleared.
    return _mm512_or_si512(
        _mm512_maskz_permutexvar_epi8(~uint64_t{0}, bytes, low_[which]),
        _mm512_maskz_permutexvar_epi8(~uint64_t{0}, _mm512_srli_epi16(bytes, 4), high_[which]));
  }

  __m512i places_[NibbleScreen::kProbes];
  __m512i low_[NibbleScreen::kProbes];
  __m512i high_[NibbleScreen::kProbes];
};

// Runs a RegisterScreen with this many hashes.
template <size_t kHashes>
class WideHashes {
 public:
  AC_AVX512_INLINE explicit WideHashes(const Tables& tables) : tables_(tables.registers()) {}

  AC_AVX512_INLINE __m512i ruled_out(__m512i block, __m512i next) const {
    // Bytes are shifted within each 16, so those that follow each 16 are lined up with it.
    const __m512i further =
        _mm512_permutex2var_epi64(block, _mm512_set_epi64(9, 8, 7, 6, 5, 4, 3, 2), next);
    // Tables that do not all fit in registers are read where they lie. GCC would copy them to the
    // stack first, unless it thinks that they move.
    const uint8_t* tables = tables_;
    if constexpr (kHashes > 1) asm volatile("" : "+r"(tables));
    __m512i hashes[kHashes] = {};
    return add_places<0>(tables, block, further, hashes, _mm512_setzero_si512());
  }

 private:
  // Adds what the places from kPlace on rule out.
  template <int kPlace>
  AC_AVX512_INLINE static __m512i add_places(const uint8_t* tables, __m512i block, __m512i further,
                                             __m512i (&hashes)[kHashes], __m512i buckets) {
    __m512i bytes = block;
    if constexpr (kPlace > 0) bytes = _mm512_alignr_epi8(further, block, kPlace);
    // As in RegisterScreen::extend().
    hashes[0] = _mm512_xor_si512(
        hashes[0], _mm512_gf2p8mul_epi8(bytes, each(RegisterScreen::kFactors[kPlace])));
    if constexpr (kHashes > 1) hashes[1] = _mm512_add_epi8(hashes[1], hashes[0]);
    if constexpr (kHashes > 2) hashes[2] = _mm512_xor_si512(hashes[2], hashes[1]);
      // At the first place, the hashes are all the same.
#pragma GCC unroll 3
    for (size_t which = 0; which < (kPlace == 0 ? 1 : kHashes); ++which) {
      buckets = _mm512_or_si512(
          buckets, look_up(tables + RegisterScreen::table_offset(which, kPlace), hashes[which]));
    }
    if constexpr (kPlace + 1 < RegisterScreen::kPlaces)
      buckets = add_places<kPlace + 1>(tables, block, further, hashes, buckets);
    return buckets;
  }

  const uint8_t* tables_;
};

// Returns the lanes of the block at `start` that lie between two ASCII letters.
AC_AVX512_INLINE uint64_t inside_words(const Haystack& text, size_t start) {
  const __m512i small = _mm512_or_si512(block_at(text.words, text.size, start), each(kCaseBit));
  const uint64_t letters =
      _mm512_cmple_epu8_mask(_mm512_sub_epi8(small, each('a')), each('z' - 'a'));
  return letters & (letters << 1 | (start != 0 && is_ascii_letter(text.words[start - 1]) ? 1 : 0));
}

// Lists the offsets below `count` that the screen has not ruled out, and applies the prefix filter.
[[gnu::noinline]] AC_AVX512 inline Batch list_wide(const Tables& tables, const Haystack& text,
                                                   const uint8_t* ruled_out, size_t count,
                                                   size_t room, uint16_t* candidates) {
  static_assert(kBatchReach / kBlockSize <= 64);
  std::array<uint64_t, kBatchReach / kBlockSize> passed;
  uint64_t blocks = 0;  // has a bit for each that has a candidate
  for (size_t block = 0; block * kBlockSize < count; ++block) {
    passed[block] = ~_mm512_cmpeq_epi8_mask(_mm512_loadu_si512(ruled_out + block * kBlockSize),
                                            each(kAllBuckets));
    blocks |= static_cast<uint64_t>(passed[block] != 0) << block;
  }
  size_t found = 0;
  for (; blocks != 0 && found < room; blocks &= blocks - 1) {
    const size_t start = kBlockSize * std::countr_zero(blocks);
    uint64_t lanes = passed[start / kBlockSize] & first_lanes(count - start);
    if (text.words != nullptr) lanes &= ~inside_words(text, text.from + start);
#pragma GCC unroll 2
    for (size_t half = 0; half < kBlockSize; half += kBlockSize / 2) {
      const auto mask = static_cast<uint32_t>(lanes >> half);
      const __m512i offsets = _mm512_add_epi16(
          lane_numbers<uint16_t>(), _mm512_set1_epi16(static_cast<int16_t>(start + half)));
      _mm512_storeu_si512(candidates + found, _mm512_mask_compress_epi16(offsets, mask, offsets));
      found += std::popcount(mask);
    }
  }
  if (found >= room) {
    found = room;
    count = candidates[found - 1] + 1;
  }
  found = filter_candidates(tables, text, ruled_out, candidates, found);
  return {static_cast<uint32_t>(count), static_cast<uint32_t>(found)};
}

// A CandidateKernel. Its loop does not ask whether a block has a candidate: the answer comes late,
// and work that waits for it keeps the CPU from starting on the next blocks.
template <class Screen>
AC_AVX512 Batch screen_wide(const Tables& tables, const Haystack& text, uint32_t count,
                            uint32_t room, uint16_t* candidates) {
  // It cannot stop at a candidate, so it goes less far for a caller that may: one block, given the
  // least room, and four times as far each time the room doubles.
  count = std::min<uint32_t>(count, kBlockSize * (room / kLeastRoom) * (room / kLeastRoom));
  const Screen screen(tables);
  const uint8_t* const rest = text.rest();
  const size_t size = text.rest_size();
  alignas(kBlockSize) std::array<uint8_t, kBatchReach> ruled_out;
  __m512i everywhere = each(kAllBuckets);
  uint64_t lanes = first_lanes(size);
  __m512i block = _mm512_maskz_loadu_epi8(lanes, rest);
  size_t offset = 0;
  do {
    const size_t ahead = std::min(offset + kBlockSize, size);
    const uint64_t next_lanes = first_lanes(size - ahead);
    const __m512i next = _mm512_maskz_loadu_epi8(next_lanes, rest + ahead);
    const __m512i here = screen.ruled_out(block, next);
    _mm512_storeu_si512(&ruled_out[offset], here);
    everywhere = _mm512_mask_min_epu8(everywhere, lanes, everywhere, here);
    block = next;
    lanes = next_lanes;
  } while ((offset += kBlockSize) < count);
  if (~_mm512_cmpeq_epi8_mask(everywhere, each(kAllBuckets)) == 0) return {count, 0};
  return list_wide(tables, text, ruled_out.data(), count, room, candidates);
}

// A CandidateKernel for the byte screen. One keyword leaves most of a long text without a
// candidate, and a plainer loop passes over that part.
AC_AVX512 inline Batch screen_wide_bytes(const Tables& tables, const Haystack& text, uint32_t count,
                                         uint32_t room, uint16_t* candidates) {
  constexpr size_t kLongText = 8 * kBlockSize;
  if (count >= kLongText) {
    const WideProbes<true> screen(tables);
    const uint8_t* const rest = text.rest();
    const size_t end = std::min<size_t>(count, text.rest_size() - kBlockSize);
    uint32_t offset = 0;
    __m512i next = _mm512_loadu_si512(rest);
    for (; offset + kBlockSize <= end; offset += kBlockSize) {
      const __m512i block = next;
      next = _mm512_loadu_si512(rest + offset + kBlockSize);
      if (~_mm512_cmpeq_epi8_mask(screen.ruled_out(block, next), each(kAllBuckets)) != 0) break;
    }
    if (offset > 0) return {offset, 0};
  }
  return screen_wide<WideProbes<true>>(tables, text, count, room, candidates);
}

inline constexpr WideScreens kWideScreens{
    &screen_wide_bytes,
    &screen_wide<WideProbes<false>>,
    {&screen_wide<WideHashes<1>>, &screen_wide<WideHashes<2>>, &screen_wide<WideHashes<3>>}};

}  // namespace
}  // namespace ac

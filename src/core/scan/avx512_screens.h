// A RegisterScreen in AVX-512. The file that includes this provides the intrinsics, and defines
// AC_AVX512 as the attribute that they need: the tests compile it again with emulated ones.
#pragma once

#include "core/scan/candidates.h"
#include "core/scan/filter_candidates.h"

namespace ac {
// Each includer has a version of its own.
// NOLINTNEXTLINE(cert-dcl59-cpp,google-build-namespaces)
namespace {

inline constexpr size_t kBlockSize = 64;

// The bits of the offsets from `start` that are below `end`, of 64.
inline uint64_t lanes_below(size_t start, size_t end) {
  const size_t count = end - std::min(start, end);
  return count >= kBlockSize ? ~uint64_t{0} : (uint64_t{1} << count) - 1;
}

[[gnu::always_inline]] AC_AVX512 inline __m512i each(uint8_t byte) {
  return _mm512_set1_epi8(static_cast<char>(byte));
}

// Zeros past the end, which is not read.
[[gnu::always_inline]] AC_AVX512 inline __m512i block_at(const uint8_t* bytes, size_t size,
                                                         size_t offset) {
  return _mm512_maskz_loadu_epi8(lanes_below(offset, size), bytes + std::min(offset, size));
}

// The offsets of a block that lie between two ASCII letters.
[[gnu::always_inline]] AC_AVX512 inline uint64_t inside_words(const Haystack& text, size_t start) {
  const __m512i small = _mm512_or_si512(block_at(text.words, text.size, start), each(kCaseBit));
  const uint64_t letters =
      _mm512_cmple_epu8_mask(_mm512_sub_epi8(small, each('a')), each('z' - 'a'));
  return letters & (letters << 1 | (start != 0 && is_ascii_letter(text.words[start - 1]) ? 1 : 0));
}

// Adds what the places from kPlace on rule out. `further` is the bytes 16 on from `block`, since
// bytes are shifted within each 16.
template <int kPlace, size_t kHashes>
[[gnu::always_inline]] AC_AVX512 inline __m512i rule_out(const uint8_t* tables, __m512i block,
                                                         __m512i further,
                                                         __m512i (&hashes)[kHashes],
                                                         __m512i ruled_out) {
  __m512i bytes = block;
  if constexpr (kPlace > 0) bytes = _mm512_alignr_epi8(further, block, kPlace);
#pragma GCC unroll 3
  for (size_t which = 0; which < kHashes; ++which) {
    hashes[which] = _mm512_gf2p8mul_epi8(_mm512_xor_si512(hashes[which], bytes),
                                         each(RegisterScreen::kFactors[which]));
    const uint8_t* const table = tables + RegisterScreen::table_offset(which, kPlace);
    ruled_out = _mm512_or_si512(ruled_out,
                                _mm512_permutex2var_epi8(_mm512_loadu_si512(table), hashes[which],
                                                         _mm512_loadu_si512(table + kBlockSize)));
  }
  if constexpr (kPlace + 1 < RegisterScreen::kPlaces)
    ruled_out = rule_out<kPlace + 1>(tables, block, further, hashes, ruled_out);
  return ruled_out;
}

template <size_t kHashes>
[[gnu::noinline]] AC_AVX512 Batch screen_by_registers(const Tables& tables, const Haystack& text,
                                                      size_t count, size_t room,
                                                      uint16_t* candidates) {
  const uint8_t* const rest = text.rest();
  const size_t size = text.rest_size();
  // By offset, in the blocks that have a candidate.
  std::array<uint8_t, kBatchReach> ruled_out;
  size_t found = 0;
  __m512i next = block_at(rest, size, 0);
  for (size_t offset = 0; offset < count; offset += kBlockSize) {
    const __m512i block = next;
    next = block_at(rest, size, offset + kBlockSize);
    const __m512i further =
        _mm512_permutex2var_epi64(block, _mm512_set_epi64(9, 8, 7, 6, 5, 4, 3, 2), next);
    __m512i hashes[kHashes] = {};
    const __m512i answers =
        rule_out<0>(tables.registers(), block, further, hashes, _mm512_setzero_si512());
    uint64_t passed =
        ~_mm512_cmpeq_epi8_mask(answers, each(kAllBuckets)) & lanes_below(offset, count);
    if (passed == 0) [[likely]]
      continue;
    _mm512_storeu_si512(&ruled_out[offset], answers);
    if (text.words != nullptr) passed &= ~inside_words(text, text.from + offset);
    for (; passed != 0 && found < room; passed &= passed - 1)
      candidates[found++] = offset + std::countr_zero(passed);
    if (found == room) count = candidates[found - 1] + 1;
  }
  if (found > 0) found = filter_candidates(tables, text, ruled_out.data(), candidates, found);
  return {static_cast<uint32_t>(count), static_cast<uint32_t>(found)};
}

// As a CandidateKernel.
inline Batch run_register_screen(const Tables& tables, const Haystack& text, uint32_t count,
                                 uint32_t room, uint16_t* candidates) {
  static_assert(RegisterScreen::kFactors.size() == 3);
  switch (tables.plan().registers.hashes) {
    case 1:
      return screen_by_registers<1>(tables, text, count, room, candidates);
    case 2:
      return screen_by_registers<2>(tables, text, count, room, candidates);
    default:
      return screen_by_registers<3>(tables, text, count, room, candidates);
  }
}

}  // namespace
}  // namespace ac

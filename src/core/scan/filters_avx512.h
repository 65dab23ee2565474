// The steps of filters_portable.h for AVX-512. Masked loads read the text in place, and byte
// permutes across two vectors, which Highway does not offer, hash the candidates in registers.
#pragma once

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

class NibbleTest {
 public:
  HWY_INLINE NibbleTest(const NibbleFilter& filter, const uint8_t* text, size_t readable)
      : text_(text), readable_(readable) {
#pragma GCC unroll 8
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      low_[probe] = hn::LoadDup128(ByteLanes(), filter.low[probe].data());
      high_[probe] = hn::LoadDup128(ByteLanes(), filter.high[probe].data());
    }
  }

  HWY_INLINE ByteVector buckets_at(size_t offset) const {
    const __m512i block = load_block(text_, readable_, offset).raw;
    const __m512i later =
        _mm512_alignr_epi64(load_block(text_, readable_, offset + kLanes).raw, block, 2);
    return buckets_from<0>(block, later);
  }

 private:
  // `later` is the text 16 bytes on.
  template <int kProbe>
  HWY_INLINE ByteVector buckets_from(__m512i block, __m512i later) const {
    const __m512i bytes = kProbe == 0 ? block : _mm512_alignr_epi8(later, block, kProbe);
    // The permute reads six bits of each byte, but the rows repeat every 16.
    const ByteVector buckets{
        _mm512_and_si512(_mm512_permutexvar_epi8(bytes, low_[kProbe].raw),
                         _mm512_permutexvar_epi8(_mm512_srli_epi16(bytes, 4), high_[kProbe].raw))};
    if constexpr (kProbe + 1 < NibbleFilter::kProbes)
      return hn::And(buckets, buckets_from<kProbe + 1>(block, later));
    return buckets;
  }

  ByteVector low_[NibbleFilter::kProbes];
  ByteVector high_[NibbleFilter::kProbes];
  const uint8_t* text_;
  size_t readable_;
};

HWY_INLINE __m512i byte_places() {
  return _mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928,
                          0x2726252423222120, 0x1F1E1D1C1B1A1918, 0x1716151413121110,
                          0x0F0E0D0C0B0A0908, 0x0706050403020100);
}

// Writes `first` plus each of 32 places.
HWY_INLINE void store_offsets(__m256i places, size_t first, uint16_t* out) {
  _mm512_storeu_si512(out, _mm512_add_epi16(_mm512_set1_epi16(static_cast<int16_t>(first)),
                                            _mm512_cvtepu8_epi16(places)));
}

HWY_INLINE size_t list_offsets(const uint64_t* blocks, size_t size, uint16_t* offsets) {
  size_t count = 0;
  for (size_t first = 0; first < size; first += kLanes, ++blocks) {
    const __m512i places = _mm512_maskz_compress_epi8(*blocks, byte_places());
    store_offsets(_mm512_castsi512_si256(places), first, offsets + count);
    store_offsets(_mm512_extracti64x4_epi64(places, 1), first, offsets + count + 32);
    count += std::popcount(*blocks);
  }
  return count;
}

// As list_offsets(), and writes the high half of each prefix's hash, which is all a filter reads.
template <bool kTwoWords>
HWY_INLINE size_t list_hashes(const uint8_t* text, size_t readable, uint64_t last_mask,
                              const uint64_t* blocks, size_t size, uint16_t* offsets,
                              uint32_t* hashes) {
  const auto set_words = [](uint64_t word)
                             HWY_ATTR { return _mm512_set1_epi64(static_cast<int64_t>(word)); };
  const __m512i eight = _mm512_set1_epi8(8);
  const __m512i place_in_word = _mm512_and_si512(byte_places(), _mm512_set1_epi8(7));
  const __m512i word_of_byte = _mm512_srli_epi64(_mm512_sub_epi8(byte_places(), place_in_word), 3);
  const __m512i high_halves =
      _mm512_set_epi32(31, 29, 27, 25, 23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1);

  size_t count = 0;
  for (size_t first = 0; first < size; first += kLanes, ++blocks) {
    const __m512i block = load_block(text, readable, first).raw;
    const __m512i next_block = load_block(text, readable, first + kLanes).raw;
    __m512i places = _mm512_maskz_compress_epi8(*blocks, byte_places());
    const auto term = [&](__m512i indices, uint64_t mask, size_t place) HWY_ATTR {
      const __m512i words =
          _mm512_and_si512(_mm512_permutex2var_epi8(block, indices, next_block), set_words(mask));
      return _mm512_mullo_epi64(words, set_words(PrefixFilter::term(1, place)));
    };
    const auto hash_eight = [&](__m512i which) HWY_ATTR {
      const __m512i indices =
          _mm512_add_epi8(_mm512_permutexvar_epi8(which, places), place_in_word);
      if (!kTwoWords) return term(indices, last_mask, 0);
      return _mm512_add_epi64(term(indices, ~uint64_t{0}, 0),
                              term(_mm512_add_epi8(indices, eight), last_mask, 1));
    };
    const size_t end = count + std::popcount(*blocks);
    do {
      store_offsets(_mm512_castsi512_si256(places), first, offsets + count);
      _mm512_storeu_si512(hashes + count, _mm512_permutex2var_epi32(
                                              hash_eight(word_of_byte), high_halves,
                                              hash_eight(_mm512_add_epi8(word_of_byte, eight))));
      places = _mm512_alignr_epi32(places, places, 4);
      count += 16;
    } while (count < end);
    count = end;
  }
  return count;
}

HWY_INLINE size_t list_coarse_offsets(const PrefixFilter& filter, const uint8_t* text,
                                      size_t readable, const uint64_t* blocks, size_t size,
                                      uint16_t* offsets) {
  if (!filter.exists()) return list_offsets(blocks, size, offsets);
  std::array<uint32_t, kBatchSize + 16> hashes;
  const uint32_t width = filter.shape().widths[0];
  const uint64_t mask = PrefixFilter::last_mask(width);
  const size_t count =
      width <= 8 ? list_hashes<false>(text, readable, mask, blocks, size, offsets, hashes.data())
                 : list_hashes<true>(text, readable, mask, blocks, size, offsets, hashes.data());

  // PrefixFilter::test(), 16 at a time.
  const __m128i word_shift = _mm_cvtsi32_si128(32 - filter.shape().log_words);
  const uint8_t* const filter_words = filter.words();
  size_t kept = 0;
  for (size_t at = 0; at < count; at += 16) {
    const auto valid = static_cast<__mmask16>(first_lanes(count - at));
    const __m512i hash = _mm512_loadu_si512(&hashes[at]);
    const __m512i words = _mm512_mask_i32gather_epi32(
        _mm512_setzero_si512(), valid, _mm512_srl_epi32(hash, word_shift), filter_words, 4);
    const __m512i both = _mm512_and_si512(_mm512_rorv_epi32(words, hash),
                                          _mm512_rorv_epi32(words, _mm512_srli_epi32(hash, 5)));
    const __mmask16 passing = _mm512_test_epi32_mask(both, _mm512_set1_epi32(1));
    _mm256_storeu_epi16(offsets + kept,
                        _mm256_maskz_compress_epi16(passing, _mm256_loadu_epi16(offsets + at)));
    kept += std::popcount(passing);
  }
  return kept;
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

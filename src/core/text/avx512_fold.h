// The fold of simple characters in AVX-512. See simd/avx512.h for why this is a header.
//
// Each character of a block is folded in its own lanes. Those that a shorter fold leaves over are
// marked as dropped, and so is white space that follows white space. One instruction then closes
// the gaps, so that ordinary text takes no branch that depends on it:
//
//   text     I t ’ ’ ’ s _ _ O K      (’ takes three bytes, and _ is a space)
//   folded   i t ' ’ ’ s _ _ o k
//   dropped  . . . x x . . x . .
//   result   i t ' s _ o k            with anchors at s and o
#pragma once

#include "core/simd/avx512.h"
#include "core/text/boundary_map.h"
#include "core/text/simple_fold.h"

namespace ac {
// NOLINTNEXTLINE(cert-dcl59-cpp,google-build-namespaces)
namespace {

struct WideBlock {
  __m512i bytes;
  __m512i folded;
  __m512i boundaries;
  uint64_t spaces;   // every byte of white space, if that is collapsed
  uint64_t dropped;  // the bytes that shorter folds leave over
  size_t size;       // how many bytes are folded
};

AC_AVX512_INLINE uint64_t equal(__m512i bytes, uint8_t value) {
  return _mm512_cmpeq_epi8_mask(bytes, each(value));
}

AC_AVX512_INLINE uint64_t between(__m512i bytes, uint8_t first, uint8_t last) {
  return _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytes, each(first)), each(last - first));
}

// Returns the lanes of the continuation bytes below `limit`. As signed bytes, those are the least.
AC_AVX512_INLINE uint64_t continuations_below(__m512i bytes, uint8_t limit) {
  return _mm512_cmplt_epi8_mask(bytes, each(limit));
}

AC_AVX512_INLINE void add_in(uint64_t lanes, __m512i& bytes, uint8_t value) {
  bytes = _mm512_mask_add_epi8(bytes, lanes, bytes, each(value));
}

// Each of the next three functions takes the lanes where characters beyond ASCII start, folds some
// of those characters, and returns the lanes of the rest.

// Folds А to я.
AC_AVX512_INLINE uint64_t fold_wide_cyrillic(const BlockFolds& folds, WideBlock& block,
                                             uint64_t starts) {
  const uint64_t below_90 = continuations_below(block.bytes, 0x90);
  // These masks are of second bytes. А to п start with 0xD0, and р to я with 0xD1.
  const uint64_t early = (starts & equal(block.bytes, 0xD0)) << 1 & ~below_90;
  const uint64_t all = early | ((starts & equal(block.bytes, 0xD1)) << 1 & below_90);
  if (folds.lower_case) {
    // А to П gain 0x20 in their second byte. Р to Я lose it, and gain 1 in their first.
    const uint64_t capitals = early & continuations_below(block.bytes, 0xB0);
    const uint64_t wrapping = capitals & ~continuations_below(block.bytes, 0xA0);
    block.folded =
        _mm512_mask_mov_epi8(block.folded, capitals, _mm512_xor_si512(block.bytes, each(0x20)));
    add_in(wrapping >> 1, block.folded, 1);
  }
  add_in(all | all >> 1, block.boundaries, folds.cyrillic_flags);
  return starts & ~(all >> 1);
}

// Folds the punctuation in folds.signs, and passes Han, kana and box drawing, which fold to
// themselves.
AC_AVX512_INLINE uint64_t fold_wide_cjk(const BlockFolds& folds, WideBlock& block,
                                        uint64_t starts) {
  const __m512i bytes = block.bytes;
  const __m512i next_lane = _mm512_add_epi8(lane_numbers<uint8_t>(), each(1));
  const __m512i second = _mm512_permutex2var_epi8(bytes, next_lane, _mm512_setzero_si512());
  const __m512i third = _mm512_permutex2var_epi8(second, next_lane, _mm512_setzero_si512());

  uint64_t signs = 0;
  __m512i index = _mm512_and_si512(third, each(kSignRangeSize - 1));
#pragma GCC unroll 3
  for (size_t range = 0; range < kSignRanges.size(); ++range) {
    const uint64_t in_range = equal(bytes, 0xE0 | kSignRanges[range] >> 12) &
                              equal(second, 0x80 | (kSignRanges[range] >> 6 & 63));
    if (range > 0) add_in(in_range, index, kSignRangeSize * range);
    signs |= in_range;
  }
  const __m512i sign_folds = look_up(folds.signs.data(), index);
  signs &= starts & continuations_below(third, 0x80 + kSignRangeSize) &
           _mm512_test_epi8_mask(sign_folds, sign_folds);
  const uint64_t to_ascii = signs & ~_mm512_movepi8_mask(sign_folds);
  block.folded = _mm512_mask_mov_epi8(block.folded, to_ascii, sign_folds);
  block.dropped |= to_ascii << 1 | to_ascii << 2;
  starts &= ~signs;
  if (starts == 0 || !folds.has_plain_cjk) return starts;

  const uint64_t han =
      between(bytes, 0xE5, 0xE9) | (equal(bytes, 0xE4) & between(second, 0xB8, 0xBF));
  const uint64_t boxes = equal(bytes, 0xE2) & between(second, 0x94, 0x95);
  // Kana lie between U+3000 and U+30FF. This is the low byte of the code point.
  const __m512i low = _mm512_or_si512(_mm512_and_si512(_mm512_slli_epi16(second, 6), each(0xC0)),
                                      _mm512_and_si512(third, each(0x3F)));
  const uint64_t kana = equal(bytes, 0xE3) & continuations_below(second, 0x84) &
                        (between(low, 0x41, 0x96) | between(low, 0xA1, 0xFA));
  // These letters join nothing, so only their first byte needs flags.
  add_in(starts & (han | kana), block.boundaries, folds.cjk_flags);
  return starts & ~(han | kana | boxes);
}

// Puts the first of four bytes in `lane`, and the others after it, as far as `lanes` go.
AC_AVX512_INLINE void put_at(size_t lane, uint64_t lanes, __m512i& bytes, uint32_t four) {
  const auto turned = static_cast<int32_t>(std::rotl(four, static_cast<int>(8 * lane)));
  bytes = _mm512_mask_mov_epi8(bytes, lanes, _mm512_set1_epi32(turned));
}

// Folds one character after another from the cache. It stops at one that is not there, or whose
// fold is longer than itself.
AC_AVX512_INLINE uint64_t fold_wide_others(const BlockFolds& folds, FoldCursor& at,
                                           const uint8_t* text, WideBlock& block, uint64_t starts) {
  static constexpr SimpleChar kSpace{{' '}, 1, 0, false};
  for (; starts != 0; starts &= starts - 1) {
    const size_t lane = std::countr_zero(starts);
    const size_t size = SimpleCharCache::size_from_lead(text[lane]);
    if (lane + size > block.size) break;
    const uint64_t written = first_lanes(size) << lane;
    const SimpleChar* simple =
        at.cache->find(folds.serial, SimpleCharCache::name(text + lane, size));
    if (simple == nullptr || simple->size == 0) {
      if (wide_space_size(folds, view_of(text + lane, size)) == 0) break;
      simple = &kSpace;
      block.spaces |= written;
    }
    if (simple->size > size) break;
    const uint64_t kept = first_lanes(simple->size) << lane;
    put_at(lane, kept, block.folded, load<uint32_t>(simple->fold.data()));
    put_at(lane, kept, block.boundaries,
           (0x01010101U * (boundary::kInside | simple->flags)) & ~uint32_t{boundary::kCut});
    block.dropped |= written & ~kept;
    at.has_compound_units |= simple->is_compound;
  }
  return starts;
}

// Folds what is not plain ASCII in a block, which lies in the lanes `special`. `size` bytes are
// left of the text. Returns false if it had to cut the block short before a character.
AC_AVX512_INLINE bool fold_wide_special(const BlockFolds& folds, FoldCursor& at,
                                        const uint8_t* text, size_t size, WideBlock& block,
                                        uint64_t special) {
  if (at.cache != nullptr) {
    if (size > kBlockSize) {
      // The last character may not be whole, so the block ends where one starts in its last three
      // bytes. The next block waits for this, and a plain load gives it sooner than a vector does.
      const auto last = load<uint32_t>(text + kBlockSize - 3);
      const uint32_t start_bits = ((~last | last << 1) & 0x80808080) | 0x80000000;
      block.size = kBlockSize - 3 + std::countr_zero(start_bits) / 8;
    }
    const uint64_t high = _mm512_movepi8_mask(block.bytes);
    const uint64_t inside = continuations_below(block.bytes, 0xC0);
    block.folded = _mm512_mask_mov_epi8(block.folded, high, block.bytes);
    block.boundaries =
        _mm512_mask_mov_epi8(_mm512_mask_mov_epi8(block.bytes, high, each(boundary::kCode)), inside,
                             each(boundary::kInside));

    special &= ~high & first_lanes(block.size);
    uint64_t starts =
        high & ~inside & first_lanes(std::min<size_t>(block.size, std::countr_zero(special)));
    if ((starts & between(block.bytes, 0xD0, 0xD1)) != 0 && folds.has_plain_cyrillic)
      starts = fold_wide_cyrillic(folds, block, starts);
    if ((starts & between(block.bytes, 0xE0, 0xEF)) != 0)
      starts = fold_wide_cjk(folds, block, starts);
    special |= fold_wide_others(folds, at, text, block, starts);
  }
  if (special == 0) return true;
  block.size = std::countr_zero(special);
  return false;
}

// Writes an anchor for each lane of `anchored`, and up to four more that mean nothing. `start` is
// the anchor that the block's first lane would have. Returns the end of those that count.
AC_AVX512_INLINE Anchor* write_wide_anchors(Anchor* out, Anchor start, uint64_t anchored,
                                            uint64_t kept) {
  constexpr size_t kAtOnce = kBlockSize / sizeof(Anchor);
  constexpr uint64_t kLowBytes = 0x0101010101010101;
  const __m512i folded = compress(_pext_u64(anchored, kept), lane_numbers<uint8_t>());
  const __m512i written = compress(anchored, lane_numbers<uint8_t>());
  const __m512i starts =
      _mm512_mask_set1_epi64(_mm512_set1_epi64(static_cast<int64_t>(start.folded)), 0xAA,
                             static_cast<int64_t>(start.document));
  // This takes a byte from `folded` and one from `written` in turn, each into 64 bits.
  __m512i choice = _mm512_set_epi64(67, 3, 66, 2, 65, 1, 64, 0);
  const size_t count = std::popcount(anchored);
  size_t done = 0;
  do {
    const __m512i lanes = _mm512_maskz_permutex2var_epi8(kLowBytes, folded, choice, written);
    _mm512_storeu_si512(out + done, _mm512_add_epi64(lanes, starts));
    choice = _mm512_add_epi8(choice, each(kAtOnce));
  } while ((done += kAtOnce) < count);
  return out + count;
}

// Each of these is 1 if it is true of the byte before a block, and otherwise 0.
struct WideCarry {
  uint64_t was_space;
  uint64_t was_dropped;
};

// Reads one block after another, and writes what is kept of each. It works on a copy of the cursor,
// which can live in registers: for all the compiler knows, a store might change the original.
class WideFolder {
 public:
  AC_AVX512_INLINE WideFolder(const BlockFolds& folds, const FoldCursor& at, WideCarry carry)
      : low_ascii_(_mm512_loadu_si512(folds.ascii.data())),
        high_ascii_(_mm512_loadu_si512(folds.ascii.data() + kBlockSize)),
        spaces_(each_row(folds.collapse_whitespace ? kSpaces.data() : kNoSpaces.data())),
        at_(at),
        anchor_(at.anchors + at.anchor_count),
        carry_(carry) {}

  AC_AVX512_INLINE const uint8_t* rest() const { return at_.text + at_.in; }
  AC_AVX512_INLINE size_t rest_size() const { return at_.size - at_.in; }

  // Returns the next `size` bytes, at most a block, with their ASCII folded.
  AC_AVX512_INLINE WideBlock read(size_t size) const {
    const __m512i bytes = _mm512_maskz_loadu_epi8(first_lanes(size), rest());
    return {bytes, _mm512_permutex2var_epi8(low_ascii_, bytes, high_ascii_),
            bytes, _mm512_cmpeq_epi8_mask(_mm512_shuffle_epi8(spaces_, bytes), bytes),
            0,     size};
  }

  // Takes a block that is not empty, and moves past it.
  AC_AVX512_INLINE void write(const WideBlock& block) {
    const uint64_t dropped =
        block.dropped | (block.spaces & (block.spaces << 1 | carry_.was_space));
    const uint64_t kept = first_lanes(block.size) & ~dropped;
    _mm512_storeu_si512(at_.folded + at_.out, compress(kept, block.folded));
    _mm512_storeu_si512(at_.boundaries + at_.out, compress(kept, block.boundaries));
    anchor_ = write_wide_anchors(anchor_, here(), kept & (dropped << 1 | carry_.was_dropped), kept);
    carry_.was_space = block.spaces >> (block.size - 1) & 1;
    carry_.was_dropped = dropped >> (block.size - 1) & 1;
    at_.in += block.size;
    at_.out += std::popcount(kept);
  }

  // Moves the original cursor to where the copy has come. Another folder can go on from there, if
  // it is given carry().
  AC_AVX512_INLINE void save(FoldCursor& at) const {
    at.anchor_count = anchor_ - at_.anchors;
    at.in = at_.in;
    at.out = at_.out;
  }
  AC_AVX512_INLINE WideCarry carry() const { return carry_; }

  // Does the same when none will.
  AC_AVX512_INLINE void finish(FoldCursor& at) {
    *anchor_ = here();
    anchor_ += carry_.was_dropped;
    save(at);
  }

 private:
  // The first row has each byte of white space at its low nibble. No byte is so in the second.
  static constexpr std::array<uint8_t, 16> kSpaces{' ', 0, 0,    0,    0,    0,    0,
                                                   0,   0, '\t', '\n', '\v', '\f', '\r'};
  static constexpr std::array<uint8_t, 16> kNoSpaces{1};

  AC_AVX512_INLINE Anchor here() const {
    return {at_.origin.folded + at_.out, at_.origin.document + at_.in};
  }

  __m512i low_ascii_;
  __m512i high_ascii_;
  __m512i spaces_;
  FoldCursor at_;
  Anchor* anchor_;
  WideCarry carry_;
};

// Returns the lanes of a block as read that are beyond ASCII, or not simple.
AC_AVX512_INLINE uint64_t special_lanes(const WideBlock& block) {
  static_assert(BlockFolds::kNotSimple == 0x80);
  return _mm512_movepi8_mask(_mm512_or_si512(block.bytes, block.folded)) & first_lanes(block.size);
}

// Goes on through text of any kind. Where a fold is longer than its character, as those of
// Korean are, the kernel for `narrow` takes over.
[[gnu::noinline]] AC_AVX512 inline void fold_wide_rest(const BlockFolds& folds, FoldCursor& at,
                                                       WideCarry carry, Simd narrow) {
  WideFolder folder(folds, at, carry);
  for (bool goes_on = true; goes_on && folder.rest_size() > 0;) {
    WideBlock block = folder.read(std::min(folder.rest_size(), kBlockSize));
    if (const uint64_t special = special_lanes(block); special != 0) {
      goes_on = fold_wide_special(folds, at, folder.rest(), folder.rest_size(), block, special);
      if (block.size == 0) break;
    }
    folder.write(block);
  }
  folder.finish(at);
  if (at.in == at.size || at.cache == nullptr || at.text[at.in] < 0x80) return;
  const size_t size = SimpleCharCache::size_from_lead(at.text[at.in]);
  if (at.in + size > at.size) return;
  const SimpleChar* const simple =
      at.cache->find(folds.serial, SimpleCharCache::name(at.text + at.in, size));
  if (simple != nullptr && simple->size != 0) simple_fold_kernel(narrow)(folds, at);
}

// A SimpleFoldKernel. Plain ASCII has a loop of its own, which is half as long as the general one.
template <Simd kNarrow>
AC_AVX512 void fold_simple_wide(const BlockFolds& folds, FoldCursor& at) {
  WideFolder folder(folds, at, {});
  while (folder.rest_size() > kBlockSize) {
    const WideBlock block = folder.read(kBlockSize);
    if (special_lanes(block) != 0) break;
    folder.write(block);
  }
  if (folder.rest_size() > 0 && folder.rest_size() <= kBlockSize) {
    const WideBlock block = folder.read(folder.rest_size());
    if (special_lanes(block) == 0) {
      folder.write(block);
      return folder.finish(at);
    }
  }
  folder.save(at);
  fold_wide_rest(folds, at, folder.carry(), kNarrow);
}

}  // namespace
}  // namespace ac

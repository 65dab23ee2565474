// A block is folded and stored whole, as if every character kept its size. Where one does not, the
// next block starts just after it and overwrites the rest.
//
// Highway compiles this file once for each instruction set.
#include "core/text/simple_fold.h"

#include "core/simd/targets.h"
#include "core/text/guide.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/text/simple_fold.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"
// These build on it.
#include "core/simd/blocks.h"
#include "core/text/fold_lanes.h"

#ifndef AC_SIMPLE_FOLD_STEPS
#define AC_SIMPLE_FOLD_STEPS
namespace ac {
namespace {

HWY_INLINE void advance(FoldCursor& at, size_t size) {
  at.in += size;
  at.out += size;
}

HWY_INLINE void add_anchor(FoldCursor& at) {
  *at.anchors++ = {at.origin.folded + at.out, at.origin.document + at.in};
}

// Passes the rest of a run of white space, of which `known` bytes have been seen.
HWY_INLINE void skip_spaces(FoldCursor& at, size_t known) {
  at.in += known;
  while (at.in < at.size && is_ascii_space(at.text[at.in])) ++at.in;
  add_anchor(at);
}

// Null unless the `size` bytes at `offset` are known to be a simple character.
HWY_INLINE const SimpleChar* look_up(const BlockFolds& folds, const FoldCursor& at, size_t offset,
                                     size_t size) {
  if (at.cache == nullptr || offset + size > at.size) return nullptr;
  const SimpleChar* const simple =
      at.cache->find(folds.serial, SimpleCharCache::name(at.text + offset, size));
  return simple != nullptr && simple->size != 0 ? simple : nullptr;
}

// Writes past the fold's end.
HWY_INLINE void put(FoldCursor& at, const SimpleChar& simple, size_t size) {
  store(at.folded + at.out, simple.fold);
  at.guide[at.out] = guide::kCode | simple.flags;
  store(at.guide + at.out + 1, uint64_t{0x0101010101010101} * (guide::kInside | simple.flags));
  at.has_compound_units |= simple.is_compound;
  at.in += size;
  at.out += simple.size;
  if (simple.size != size) add_anchor(at);
}

}  // namespace
}  // namespace ac
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

HWY_INLINE ByteVector corrections_for(const BlockFolds& folds, ByteVector bytes) {
  ByteVector sum = all(0);
  for (unsigned rows = folds.corrected_rows; rows != 0; rows &= rows - 1) {
    const auto first = static_cast<uint8_t>(16 * std::countr_zero(rows));
    // The bytes of other rows get their top bit set, which looks up zero.
    const ByteVector places = hn::SaturatedAdd(hn::Xor(bytes, all(first)), all(0x70));
    const ByteVector row = hn::LoadDup128(ByteLanes(), &folds.corrections[first]);
    sum = hn::Or(sum, hn::TableLookupBytesOr0(row, hn::And(places, all(0x8F))));
  }
  return sum;
}

// Stores the block again, with А to я folded and a guide for them and for Han. Returns the lanes
// where those start. `folded` has the ASCII done.
HWY_INLINE uint64_t fold_scripts(const BlockFolds& folds, ByteVector bytes, ByteVector folded,
                                 const FoldCursor& at) {
  const ByteVector next = next_lanes(bytes);
  const ByteMask first_half = hn::AndNot(is_below(next, 0x90), hn::Eq(bytes, all(0xD0)));  // А to п
  const ByteMask cyrillic =
      hn::Or(first_half, hn::And(is_below(next, 0x90), hn::Eq(bytes, all(0xD1))));
  const ByteMask han = hn::Or(is_between(bytes, 0xE5, 0xE9),
                              hn::AndNot(is_below(next, 0xB8), hn::Eq(bytes, all(0xE4))));
  if (folds.lower_case) {
    // А to П gain 0x20 in their second byte. Р to Я lose it, and gain 1 in their first.
    const ByteMask capital = hn::And(first_half, is_below(next, 0xB0));
    const ByteMask wraps = hn::AndNot(is_below(next, 0xA0), capital);
    const ByteVector change =
        hn::IfThenElse(wraps, all(0xE0), hn::IfThenElseZero(capital, all(0x20)));
    folded = hn::Add(hn::Sub(folded, hn::VecFromMask(ByteLanes(), wraps)), previous_lanes(change));
    hn::StoreU(folded, ByteLanes(), at.folded + at.out);
  }
  // Han joins nothing, so only Cyrillic needs flags in its last byte.
  const ByteVector flags = hn::IfThenElseZero(cyrillic, all(folds.cyrillic_flags));
  const ByteVector start =
      hn::IfThenElse(han, all(guide::kCode | folds.han_flags), hn::Or(flags, all(guide::kCode)));
  const ByteVector inside = hn::Or(previous_lanes(flags), all(guide::kInside));
  const ByteVector codes = hn::IfThenElse(is_below(bytes, 0xC0), inside, start);
  hn::StoreU(hn::IfThenElse(is_high(bytes), codes, bytes), ByteLanes(), at.guide + at.out);
  return bits_of(hn::Or(cyrillic, han));
}

// Writes a fold of 2 to 4 bytes, and nothing past it.
HWY_INLINE void patch(FoldCursor& at, size_t lane, const SimpleChar& simple) {
  const size_t first = at.out + lane;
  const size_t last_two = simple.size - 2;
  store(at.folded + first, load<uint16_t>(simple.fold.data()));
  store(at.folded + first + last_two, load<uint16_t>(&simple.fold[last_two]));
  const uint16_t inside = 0x0101 * (guide::kInside | simple.flags);
  store(at.guide + first, inside);
  store(at.guide + first + last_two, inside);
  at.guide[first] = guide::kCode | simple.flags;
  at.has_compound_units |= simple.is_compound;
}

enum class Step : uint8_t { kReachedEnd, kResized, kStopped };

// Takes the characters that start at `leads` from the cache, and moves to the lane `end` unless one
// of them changes size or is not there.
HWY_INLINE Step fold_from_cache(const BlockFolds& folds, FoldCursor& at, uint64_t leads,
                                size_t end) {
  for (leads &= (uint64_t{1} << end) - 1; leads != 0; leads &= leads - 1) {
    const size_t lane = std::countr_zero(leads);
    const size_t size = SimpleCharCache::size_from_lead(at.text[at.in + lane]);
    const SimpleChar* const simple = look_up(folds, at, at.in + lane, size);
    if (simple != nullptr && simple->size == size) {
      patch(at, lane, *simple);
      continue;
    }
    advance(at, lane);
    if (simple == nullptr) return Step::kStopped;
    put(at, *simple, size);
    return Step::kResized;
  }
  advance(at, end);
  return Step::kReachedEnd;
}

HWY_INLINE void fold_blocks(const BlockFolds& folds, FoldCursor& at) {
  const ByteVector case_bit = all(folds.lower_case ? 'a' - 'A' : 0);
  const ByteMask collapses = is_high(all(folds.collapse_whitespace ? 0x80 : 0));
  const BlockReader reader(at.text, at.size);
  uint64_t after_space = 0;
  while (at.in < at.size) {
    const size_t left = at.size - at.in;
    const ByteVector bytes =
        left >= kLanes ? reader.whole(at.in)
                       : hn::IfThenElseZero(hn::FirstN(ByteLanes(), left), reader.any(at.in));
    const ByteMask is_space =
        hn::And(collapses, hn::Or(is_between(bytes, '\t', '\r'), hn::Eq(bytes, all(' '))));
    ByteVector folded = hn::Add(bytes, hn::IfThenElseZero(is_between(bytes, 'A', 'Z'), case_bit));
    folded = hn::IfThenElse(is_space, all(' '), folded);
    if (folds.corrected_rows != 0) folded = hn::Add(folded, corrections_for(folds, bytes));
    hn::StoreU(folded, ByteLanes(), at.folded + at.out);
    hn::StoreU(bytes, ByteLanes(), at.guide + at.out);

    const uint64_t spaces = bits_of(is_space);
    const uint64_t repeats = spaces & (spaces << 1 | after_space);
    const uint64_t unusual = bits_of(is_high(folded));
    size_t end = HWY_MIN(left, kLanes);
    if ((repeats | unusual) == 0) [[likely]] {
      after_space = spaces >> (kLanes - 1);
      advance(at, end);
      continue;
    }

    // Unless the text is UTF-8, a byte that is not ASCII is a stop too.
    const uint64_t high = at.cache == nullptr ? 0 : bits_of(is_high(bytes));
    const size_t stop = std::countr_zero(repeats | (unusual & ~high) | uint64_t{1} << kLanes);
    after_space = 0;
    if ((high & ((uint64_t{1} << stop) - 1)) == 0) {
      end = HWY_MIN(end, stop);
      advance(at, end);
    } else {
      const uint64_t starts = ~bits_of(is_below(bytes, 0xC0));
      // The last character may not be whole, so the next block takes it.
      if (left > kLanes) end = kLanes - 4 + std::bit_width((starts >> (kLanes - 3)) & 7);
      end = HWY_MIN(end, stop);
      const uint64_t done = folds.has_plain_scripts ? fold_scripts(folds, bytes, folded, at) : 0;
      const Step step = fold_from_cache(folds, at, high & starts & ~done, end);
      if (step == Step::kStopped) return;
      if (step == Step::kResized) continue;
      after_space = (spaces << 1 >> end) & 1;
    }
    if (end != stop || at.in == at.size) continue;
    if ((repeats >> stop & 1) == 0) return;
    after_space = 0;
    skip_spaces(at, std::countr_one(spaces >> stop));
  }
}

void fold_simple(const BlockFolds& folds, FoldCursor& cursor) {
  // A copy can live in registers: for all the compiler knows, the stores might change the original.
  FoldCursor at = cursor;
  fold_blocks(folds, at);
  cursor.in = at.in;
  cursor.out = at.out;
  cursor.anchors = at.anchors;
  cursor.has_compound_units = at.has_compound_units;
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

void fold_simple_scalar(const BlockFolds& folds, FoldCursor& at) {
  while (at.in < at.size) {
    const uint8_t byte = at.text[at.in];
    if (byte >= 0x80) {
      const size_t size = SimpleCharCache::size_from_lead(byte);
      const SimpleChar* const simple = look_up(folds, at, at.in, size);
      if (simple == nullptr) return;
      put(at, *simple, size);
      continue;
    }
    const uint8_t folded = folds.fold(byte);
    if (folded == BlockFolds::kNotSimple) return;
    at.folded[at.out] = folded;
    at.guide[at.out] = byte;
    advance(at, 1);
    if (folds.collapse_whitespace && is_ascii_space(byte) && at.in < at.size &&
        is_ascii_space(at.text[at.in])) {
      skip_spaces(at, 1);
    }
  }
}

}  // namespace

SimpleFoldKernel simple_fold_kernel(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, fold_simple, &fold_simple_scalar);
}

}  // namespace ac
#endif

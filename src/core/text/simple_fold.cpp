// A block is folded and stored whole, as if every character kept its size. After each that needs
// more, the rest of the block is stored again where it now belongs.
//
// Highway compiles this file once for each instruction set.
#include "core/text/simple_fold.h"

#include "core/simd/repeated_bytes.h"
#include "core/simd/targets.h"
#include "core/text/boundary_map.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/text/simple_fold.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"
// These build on it.
#include "core/simd/blocks.h"
#include "core/text/fold_lanes.h"
#include "core/text/script_lanes.h"

#ifndef AC_SIMPLE_FOLD_STEPS
#define AC_SIMPLE_FOLD_STEPS
namespace ac {
namespace {

HWY_INLINE void advance(FoldCursor& at, size_t size) {
  at.in += size;
  at.out += size;
}

HWY_INLINE void add_anchor(FoldCursor& at) {
  at.anchors[at.anchor_count++] = {at.origin.folded + at.out, at.origin.document + at.in};
}

size_t wide_space_at(const BlockFolds& folds, const FoldCursor& at) {
  return at.cache == nullptr ? 0
                             : wide_space_size(folds, view_of(at.text + at.in, at.size - at.in));
}

// Passes the rest of a run of white space, of which `known` bytes have been seen.
HWY_INLINE void skip_spaces(const BlockFolds& folds, FoldCursor& at, size_t known) {
  size_t in = at.in + known;
  for (; in < at.size; in += known) {
    const uint8_t lead = at.text[in];
    if (lead > ' ' && lead != 0xC2 && lead != 0xE3) [[likely]]
      break;
    at.in = in;
    known = is_ascii_space(lead) ? 1 : wide_space_at(folds, at);
    if (known == 0) break;
  }
  at.in = in;
  add_anchor(at);
}

bool put_wide_space(const BlockFolds& folds, FoldCursor& at) {
  const size_t size = wide_space_at(folds, at);
  if (size == 0) return false;
  if (at.in == 0 || !is_ascii_space(at.text[at.in - 1])) {
    at.folded[at.out] = ' ';
    at.boundaries[at.out++] = boundary::kCode;
  }
  skip_spaces(folds, at, size);
  return true;
}

// Returns false unless the character is known to be simple, or a common space. Writes past its
// fold.
HWY_INLINE bool put_from_cache(const BlockFolds& folds, FoldCursor& at, uint8_t lead) {
  const size_t size = SimpleCharCache::size_from_lead(lead);
  if (at.cache == nullptr || at.in + size > at.size) return false;
  const SimpleChar* const simple =
      at.cache->find(folds.serial, SimpleCharCache::name(at.text + at.in, size));
  if (simple == nullptr || simple->size == 0) return put_wide_space(folds, at);
  uint8_t* const folded = at.folded + at.out;
  uint8_t* const boundaries = at.boundaries + at.out;
  at.has_compound_units |= simple->is_compound;
  at.in += size;
  at.out += simple->size;
  if (simple->size != size) add_anchor(at);
  const uint8_t flags = simple->flags;
  store(folded, simple->fold);
  boundaries[0] = boundary::kCode | flags;
  store(boundaries + 1, uint64_t{0x0101010101010101} * (boundary::kInside | flags));
  return true;
}

}  // namespace
}  // namespace ac
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

HWY_INLINE void store_block(Block block, uint8_t* folded, uint8_t* boundaries) {
  hn::StoreU(block.folded, ByteLanes(), folded);
  hn::StoreU(block.boundaries, ByteLanes(), boundaries);
}

// Moves over a block that is stored, up to the lane `end` or a little past it. At each lane of
// `events` white space repeats, or a character needs the cache or is not simple. Returns false if
// it stops.
HWY_INLINE bool fold_events(const BlockFolds& folds, FoldCursor& at, Block block, uint64_t spaces,
                            uint64_t events, size_t end) {
  std::array<uint8_t, 3 * kLanes> saved;
  store_block(block, saved.data(), &saved[kLanes]);
  const size_t start = at.in;
  do {
    const size_t lane = std::countr_zero(events);
    advance(at, start + lane - at.in);
    const uint8_t lead = at.text[at.in];
    if (lead >= 0x80) {
      if (!put_from_cache(folds, at, lead)) return false;
    } else if (folds.ascii[lead] != BlockFolds::kNotSimple) {
      skip_spaces(folds, at, std::countr_one(spaces >> lane));
    } else {
      return false;
    }
    const size_t done = at.in - start;
    if (done >= end) return true;
    store_block(
        {hn::LoadU(ByteLanes(), &saved[done]), hn::LoadU(ByteLanes(), &saved[kLanes + done])},
        at.folded + at.out, at.boundaries + at.out);
    events = events >> done << done;
  } while (events != 0);
  advance(at, start + end - at.in);
  return true;
}

// Folds the ASCII of one block after another, and finds the white space to collapse: the runs that
// follow a leader, which is a byte that may come before a space in a keyword.
template <bool kHasCustomAscii>
class AsciiLanes {
 public:
  HWY_INLINE explicit AsciiLanes(const BlockFolds& folds)
      : folds_(folds),
        case_bit_(all(folds.lower_case ? 'a' - 'A' : 0)),
        collapses_(all(folds.collapse_whitespace ? 0xFF : 0)),
        least_leader_(all(folds.least_before_space)) {}

  HWY_INLINE Block fold(ByteVector bytes) {
    const ByteMask is_space =
        hn::And(hn::MaskFromVec(collapses_),
                hn::Or(is_between(bytes, '\t', '\r'), hn::Eq(bytes, all(' '))));
    ByteVector folded;
    if constexpr (kHasCustomAscii) {
      folded =
          hn::IfThenElse(is_high(bytes), bytes,
                         look_up_each<128>(folds_.ascii.data(), bytes, hn::And(bytes, all(15))));
    } else {
      folded = hn::IfThenElse(
          is_space, all(' '),
          hn::Add(bytes, hn::IfThenElseZero(is_between(bytes, 'A', 'Z'), case_bit_)));
    }
    spaces_ = bits_of(is_space);
    after_leader_ |= bits_of(hn::Eq(hn::Max(folded, least_leader_), folded)) << 1;
    after_first_space_ |= (spaces_ & after_leader_) << 1;
    return {folded, bytes};
  }

  // The lanes of that block with white space, and with the second byte of a run to collapse.
  HWY_INLINE uint64_t spaces() const { return spaces_; }
  HWY_INLINE uint64_t repeats() const { return spaces_ & after_first_space_; }

  // The next block starts at this lane.
  HWY_INLINE void move_to(size_t lane) {
    after_leader_ = after_leader_ >> lane & 1;
    after_first_space_ = after_first_space_ >> lane & 1;
  }

 private:
  const BlockFolds& folds_;
  ByteVector case_bit_;
  ByteVector collapses_;
  ByteVector least_leader_;
  uint64_t spaces_ = 0;
  uint64_t after_leader_ = 1;  // what came before is not known
  uint64_t after_first_space_ = 0;
};

template <bool kHasCustomAscii>
HWY_INLINE void fold_blocks(const BlockFolds& folds, FoldCursor& at) {
  AsciiLanes<kHasCustomAscii> ascii(folds);
  const BlockReader reader(at.text, at.size);
  // These can live in registers: for all the compiler knows, a store might change the cursor.
  const size_t size = at.size;
  uint8_t* const folded = at.folded;
  uint8_t* const boundaries = at.boundaries;
  size_t in = at.in;
  size_t out = at.out;
  while (in < size) {
    // Not by its default constructor, which is not compiled for this target.
    Block block{hn::Zero(ByteLanes()), hn::Zero(ByteLanes())};
    for (; in + kLanes <= size; in += kLanes, out += kLanes) {
      block = ascii.fold(reader.whole(in));
      if ((bits_of(is_high(block.folded)) | ascii.repeats()) != 0) break;
      store_block(block, folded + out, boundaries + out);
      ascii.move_to(kLanes);
    }
    size_t end = kLanes;
    if (in + kLanes > size) {
      if (in == size) break;
      end = size - in;
      block = ascii.fold(hn::IfThenElseZero(hn::FirstN(ByteLanes(), end), reader.any(in)));
    }
    uint64_t events = bits_of(is_high(block.folded));
    if (events != 0 && at.cache != nullptr) {
      const uint64_t starts = ~bits_of(is_below(block.boundaries, 0xC0));
      // The last character may not be whole, so the next block takes it.
      if (in + kLanes < size) end = kLanes - 3 + std::countr_zero(starts >> (kLanes - 3));
      events = fold_scripts(folds, block, events & starts);
    }
    events = (events | ascii.repeats()) & ((uint64_t{1} << end) - 1);
    store_block(block, folded + out, boundaries + out);
    ascii.move_to(end);
    if (events == 0) [[likely]] {
      in += end;
      out += end;
      continue;
    }
    at.in = in;
    at.out = out;
    if (!fold_events(folds, at, block, ascii.spaces(), events, end)) return;
    in = at.in;
    out = at.out;
  }
  at.in = in;
  at.out = out;
}

void fold_simple(const BlockFolds& folds, FoldCursor& at) {
  if (folds.has_custom_ascii) return fold_blocks<true>(folds, at);
  fold_blocks<false>(folds, at);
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
      if (!put_from_cache(folds, at, byte)) return;
      continue;
    }
    const uint8_t folded = folds.ascii[byte];
    if (folded == BlockFolds::kNotSimple) return;
    at.folded[at.out] = folded;
    at.boundaries[at.out] = byte;
    advance(at, 1);
    if (folds.collapse_whitespace && is_ascii_space(byte) && at.in < at.size &&
        is_ascii_space(at.text[at.in])) {
      skip_spaces(folds, at, 1);
    }
  }
}

}  // namespace

SimpleFoldKernel simple_fold_kernel(Simd simd) {
#if defined(__x86_64__)
  if (simd == Simd::kAvx512) return avx512_fold_kernel();
#endif
  return AC_CHOOSE_KERNEL(simd, fold_simple, &fold_simple_scalar);
}

}  // namespace ac
#endif

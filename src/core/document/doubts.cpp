// Highway compiles this file once for each instruction set.
#include "core/document/doubts.h"

#include "core/simd/targets.h"
#include "core/text/repeated_bytes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/document/doubts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"
// These build on it.
#include "core/simd/blocks.h"
#include "core/text/fold_lanes.h"
#include "core/text/script_lanes.h"

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

// The lanes of UTF-8 where a character starts that the folding kernel would need its cache for, or
// that does not end in the block.
HWY_INLINE uint64_t other_characters(const BlockFolds& folds, ByteVector bytes) {
  uint64_t starts = bits_of(hn::AndNot(is_below(bytes, 0xC0), is_high(bytes)));
  if (folds.has_plain_cjk) starts &= ~bits_of(is_between(bytes, 0xE4, 0xE9));
  if (starts == 0) return 0;
  Block block{bytes, bytes};
  // The kernel takes zeros for the bytes past the block.
  const uint64_t cut = bits_of(is_between(bytes, 0xE0, 0xEF)) >> (kLanes - 2) << (kLanes - 2) |
                       uint64_t{1} << (kLanes - 1);
  return fold_scripts(folds, block, starts) | (starts & cut);
}

// Finds the second byte of each run of white space that follows a leader, a block after another.
class RunLanes {
 public:
  HWY_INLINE RunLanes(const SpaceFilter& filter, bool is_at_start)
      : leaders_(hn::LoadDup128(ByteLanes(), filter.leaders.data())),
        after_first_space_(is_at_start ? 0 : 1) {}

  HWY_INLINE uint64_t find(ByteVector bytes, uint64_t high) {
    static constexpr uint8_t kRows[kPartSize]{1, 2, 4, 8, 16, 32, 64, 128};
    const ByteVector row =
        hn::TableLookupBytes(hn::LoadDup128(ByteLanes(), kRows), hn::ShiftRight<4>(bytes));
    const uint64_t leaders =
        bits_of(hn::TestBit(hn::TableLookupBytes(leaders_, hn::And(bytes, all(15))), row)) | high;
    const uint64_t spaces = bits_of(hn::Eq(hn::Min(bytes, all(' ')), bytes));
    const uint64_t first_spaces =
        spaces & (leaders << 1 | std::exchange(after_leader_, leaders >> (kLanes - 1)));
    return spaces &
           (first_spaces << 1 | std::exchange(after_first_space_, first_spaces >> (kLanes - 1)));
  }

 private:
  ByteVector leaders_;
  // At first, what came before is not known.
  uint64_t after_leader_ = 1;
  uint64_t after_first_space_;
};

template <bool kSeeksRuns>
HWY_INLINE size_t list_doubts(const Automaton& automaton, const Haystack& text, size_t count,
                              bool is_utf8, uint16_t* doubts) {
  const BlockReader reader(text.bytes, text.size);
  const size_t from = text.from;
  RunLanes runs(automaton.tables().plan().spaces, from == 0);
  size_t found = 0;
  const auto list = [&](size_t offset, ByteVector bytes, uint64_t wanted) HWY_ATTR {
    const uint64_t high = bits_of(is_high(bytes));
    uint64_t bits = kSeeksRuns ? runs.find(bytes, high) : 0;
    if (((bits | high) & wanted) == 0) [[likely]]
      return;
    bits |=
        high != 0 && is_utf8 ? other_characters(automaton.word_rules().block_folds(), bytes) : high;
    for (bits &= wanted; bits != 0; bits &= bits - 1)
      doubts[found++] = offset + std::countr_zero(bits);
  };
  size_t offset = 0;
  // With no runs to seek, ASCII can be passed four blocks at a time.
  for (; !kSeeksRuns && offset + 4 * kLanes < count; offset += 4 * kLanes) {
    const auto block = [&](size_t index)
                           HWY_ATTR { return reader.whole(from + offset + index * kLanes); };
    if (bits_of(is_high(hn::Or(hn::Or(block(0), block(1)), hn::Or(block(2), block(3))))) != 0)
      break;
  }
  for (; offset + kLanes < count; offset += kLanes)
    list(offset, reader.whole(from + offset), ~uint64_t{0});
  if (offset < count) list(offset, reader.any(from + offset), first_lanes(count - offset));
  return found;
}

HWY_FLATTEN size_t find_doubts(const Automaton& automaton, const Haystack& text, size_t count,
                               bool is_utf8, uint16_t* doubts) {
  return automaton.tables().plan().sees_spaces != 0
             ? list_doubts<true>(automaton, text, count, is_utf8, doubts)
             : list_doubts<false>(automaton, text, count, is_utf8, doubts);
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

size_t find_doubts_scalar(const Automaton& automaton, const Haystack& text, size_t count,
                          bool is_utf8, uint16_t* doubts) {
  const BlockFolds& folds = automaton.word_rules().block_folds();
  const bool sees_spaces = automaton.tables().plan().sees_spaces != 0;
  const auto is_doubt = [&](size_t at) {
    const uint8_t* const here = text.bytes + at;
    if (here[0] < 0x80)
      return sees_spaces && at >= 1 && is_ascii_space(here[0]) && is_ascii_space(here[-1]);
    return !is_utf8 || (here[0] >= 0xC0 && !is_plain_han(folds, here[0]) &&
                        !(at + 1 < text.size && is_plain_cyrillic(folds, here[0], here[1])));
  };
  size_t found = 0;
  for (size_t offset = 0; offset < count; ++offset) {
    if (is_doubt(text.from + offset)) doubts[found++] = offset;
  }
  return found;
}

}  // namespace

DoubtKernel doubt_kernel(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, find_doubts, &find_doubts_scalar);
}

}  // namespace ac
#endif

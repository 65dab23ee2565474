// The characters beyond ASCII that are folded a vector at a time. They are simple, and keep their
// size or need no folding. Highway includes this once for each target.
#if defined(AC_TEXT_SCRIPT_LANES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef AC_TEXT_SCRIPT_LANES_H
#undef AC_TEXT_SCRIPT_LANES_H
#else
#define AC_TEXT_SCRIPT_LANES_H
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

struct Block {
  ByteVector folded;
  ByteVector boundaries;
};

// Marks the start of each character beyond ASCII with `first`, and its other bytes with `inside`.
HWY_INLINE ByteVector boundaries_for(ByteVector bytes, ByteVector first, ByteVector inside) {
  return hn::IfThenElse(is_high(bytes), hn::IfThenElse(is_below(bytes, 0xC0), inside, first),
                        bytes);
}

// Folds А to я, and returns the lanes where they start.
HWY_INLINE ByteMask fold_cyrillic(const BlockFolds& folds, Block& block) {
  const ByteVector bytes = block.boundaries;
  const ByteVector second = next_lanes(bytes);
  const ByteMask first_part = hn::AndNot(is_below(second, 0x90), hn::Eq(bytes, all(0xD0)));  // to п
  if (folds.lower_case) {
    // А to П gain 0x20 in their second byte. Р to Я lose it, and gain 1 in their first.
    const ByteMask capital = hn::And(first_part, is_below(second, 0xB0));
    const ByteMask wraps = hn::AndNot(is_below(second, 0xA0), capital);
    const ByteVector change =
        hn::Or(hn::IfThenElseZero(wraps, all(0xE0)), hn::IfThenElseZero(capital, all(0x20)));
    block.folded =
        hn::Add(hn::Sub(block.folded, hn::VecFromMask(ByteLanes(), wraps)), previous_lanes(change));
  }
  const ByteVector flags = all(folds.cyrillic_flags);
  block.boundaries = boundaries_for(bytes, hn::Or(flags, all(boundary::kCode)),
                                    hn::Or(flags, all(boundary::kInside)));
  return hn::Or(first_part, hn::And(is_below(second, 0x90), hn::Eq(bytes, all(0xD1))));
}

// The lanes where one of folds.idle_signs starts.
HWY_INLINE ByteMask find_idle_signs(const BlockFolds& folds, ByteVector bytes, ByteVector second) {
  const ByteVector third = next_lanes(second);
  ByteVector range = all(0);
#pragma GCC unroll 3
  for (size_t i = 0; i < kSignRanges.size(); ++i) {
    const ByteMask is_in_range = hn::And(hn::Eq(bytes, all(0xE0 | kSignRanges[i] >> 12)),
                                         hn::Eq(second, all(0x80 | (kSignRanges[i] >> 6 & 63))));
    range = hn::Or(range, hn::IfThenElseZero(is_in_range, all(1 << i)));
  }
  const ByteVector idle = look_up_each<32>(folds.idle_signs.data(), third, hn::And(third, all(15)));
  return hn::AndNot(hn::Eq(hn::And(range, idle), all(0)), is_below(third, 0xA0));
}

HWY_INLINE ByteMask find_kana(ByteVector bytes, ByteVector second) {
  // From U+3000 to U+30FF, and the low byte of the code point.
  const ByteMask in_page = hn::And(hn::Eq(bytes, all(0xE3)), is_below(second, 0x84));
  const ByteVector low = hn::Or(hn::ShiftLeft<6>(second), hn::And(next_lanes(second), all(0x3F)));
  return hn::And(in_page, hn::Or(is_between(low, 0x41, 0x96), is_between(low, 0xA1, 0xFA)));
}

// Han from U+4E00 to U+9FFF, kana, box drawing and the idle signs need only a boundary map. Returns
// the rest of `starts`.
HWY_INLINE uint64_t pass_cjk(const BlockFolds& folds, Block& block, uint64_t starts) {
  const ByteVector bytes = block.boundaries;
  const ByteVector second = next_lanes(bytes);
  const ByteMask han = hn::Or(is_between(bytes, 0xE5, 0xE9),
                              hn::AndNot(is_below(second, 0xB8), hn::Eq(bytes, all(0xE4))));
  const ByteMask boxes = hn::And(hn::Eq(bytes, all(0xE2)), is_between(second, 0x94, 0x95));
  const ByteMask signs = hn::Or(boxes, find_idle_signs(folds, bytes, second));
  // The letters join nothing, so their last byte needs no flags.
  block.boundaries = boundaries_for(
      bytes, hn::Or(hn::IfThenZeroElse(signs, all(folds.cjk_flags)), all(boundary::kCode)),
      all(boundary::kInside));
  starts &= ~bits_of(hn::Or(han, signs));
  return starts == 0 ? 0 : starts & ~bits_of(find_kana(bytes, second));
}

// Takes a block of UTF-8 with its ASCII done, and the lanes where other characters start. Returns
// those that it leaves to do, whose fold and boundary map hold anything.
HWY_INLINE uint64_t fold_scripts(const BlockFolds& folds, Block& block, uint64_t starts) {
  if (bits_of(is_between(block.boundaries, 0xD0, 0xD1)) != 0 && folds.has_plain_cyrillic)
    return starts & ~bits_of(fold_cyrillic(folds, block));
  return folds.has_plain_cjk ? pass_cjk(folds, block, starts) : starts;
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif

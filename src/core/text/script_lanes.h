// The characters beyond ASCII that are folded a vector at a time. They are simple and keep their
// size under every option. Highway includes this once for each target.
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
  ByteVector guide;
};

// Folds А to я, and returns the lanes where they start. `second` has the byte after each lane's.
HWY_INLINE ByteMask fold_cyrillic(const BlockFolds& folds, ByteVector bytes, ByteVector second,
                                  ByteVector& folded) {
  const ByteMask first_part = hn::AndNot(is_below(second, 0x90), hn::Eq(bytes, all(0xD0)));  // to п
  if (folds.lower_case) {
    // А to П gain 0x20 in their second byte. Р to Я lose it, and gain 1 in their first.
    const ByteMask capital = hn::And(first_part, is_below(second, 0xB0));
    const ByteMask wraps = hn::AndNot(is_below(second, 0xA0), capital);
    const ByteVector change =
        hn::IfThenElse(wraps, all(0xE0), hn::IfThenElseZero(capital, all(0x20)));
    folded = hn::Add(hn::Sub(folded, hn::VecFromMask(ByteLanes(), wraps)), previous_lanes(change));
  }
  return hn::Or(first_part, hn::And(is_below(second, 0x90), hn::Eq(bytes, all(0xD1))));
}

// The lanes where characters start that fold to themselves.
struct CjkLanes {
  ByteMask letters;  // U+4E00 to U+9FFF, and kana
  ByteMask signs;    // 、。, the brackets 〈 to 】, and the box drawing from ─ to ╿
};

HWY_INLINE CjkLanes find_cjk(ByteVector bytes, ByteVector second) {
  const ByteMask han = hn::Or(is_between(bytes, 0xE5, 0xE9),
                              hn::AndNot(is_below(second, 0xB8), hn::Eq(bytes, all(0xE4))));
  const ByteMask boxes = hn::And(hn::Eq(bytes, all(0xE2)), is_between(second, 0x94, 0x95));
  // From U+3000 to U+30FF, and the low byte of the code point.
  const ByteMask in_page = hn::And(hn::Eq(bytes, all(0xE3)), is_below(second, 0x84));
  const ByteVector low = hn::Or(hn::ShiftLeft<6>(second), hn::And(next_lanes(second), all(0x3F)));
  const ByteMask kana = hn::Or(is_between(low, 0x41, 0x96), is_between(low, 0xA1, 0xFA));
  const ByteMask punctuation = hn::Or(is_between(low, 0x01, 0x02), is_between(low, 0x08, 0x11));
  return {hn::Or(han, hn::And(in_page, kana)), hn::Or(boxes, hn::And(in_page, punctuation))};
}

// Takes a block of UTF-8 with its ASCII done, and the lanes where other characters start. Returns
// those that it leaves to do.
HWY_INLINE uint64_t fold_scripts(const BlockFolds& folds, Block& block, uint64_t starts) {
  const ByteVector bytes = block.guide;
  const ByteVector second = next_lanes(bytes);
  const uint64_t short_ones = bits_of(is_below(bytes, 0xE0));
  ByteVector first_code = all(guide::kCode);
  ByteVector inside_code = all(guide::kInside);
  if ((starts & short_ones) != 0 && folds.has_plain_cyrillic) {
    const ByteMask cyrillic = fold_cyrillic(folds, bytes, second, block.folded);
    const ByteVector flags = hn::IfThenElseZero(cyrillic, all(folds.cyrillic_flags));
    first_code = hn::Or(first_code, flags);
    inside_code = hn::Or(inside_code, previous_lanes(flags));
    starts &= ~bits_of(cyrillic);
  }
  if ((starts & ~short_ones) != 0 && folds.has_plain_cjk) {
    // These join nothing, so their last byte needs no flags.
    const CjkLanes cjk = find_cjk(bytes, second);
    first_code = hn::Or(first_code, hn::IfThenElseZero(cjk.letters, all(folds.cjk_flags)));
    starts &= ~bits_of(hn::Or(cjk.letters, cjk.signs));
  }
  const ByteVector codes = hn::IfThenElse(is_below(bytes, 0xC0), inside_code, first_code);
  block.guide = hn::IfThenElse(is_high(bytes), codes, bytes);
  return starts;
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif

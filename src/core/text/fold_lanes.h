// Operations on bytes that folding needs. Highway includes this once for each target.
#if defined(AC_TEXT_FOLD_LANES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef AC_TEXT_FOLD_LANES_H
#undef AC_TEXT_FOLD_LANES_H
#else
#define AC_TEXT_FOLD_LANES_H
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

using ByteMask = hn::Mask<ByteLanes>;

HWY_INLINE ByteVector all(uint8_t byte) {
  return hn::Load(ByteLanes(), kRepeatedBytes[byte].data());
}

// Comparisons are of signed bytes, which AVX2 does in one instruction: 0x80 is the least.
HWY_INLINE ByteMask is_below(ByteVector bytes, uint8_t limit) {
  const hn::RebindToSigned<ByteLanes> signed_lanes;
  return hn::RebindMask(
      ByteLanes(), hn::Lt(hn::BitCast(signed_lanes, bytes), hn::BitCast(signed_lanes, all(limit))));
}

HWY_INLINE ByteMask is_high(ByteVector bytes) { return is_below(bytes, 0); }

// The entries of a table of kSize for the bytes' low bits. `low` has their lowest four.
template <size_t kSize>
HWY_INLINE ByteVector look_up_each(const uint8_t* table, ByteVector bytes, ByteVector low) {
  if constexpr (kSize == 16) {
    return hn::TableLookupBytes(hn::LoadDup128(ByteLanes(), table), low);
  } else {
    return hn::IfThenElse(hn::TestBit(bytes, all(kSize / 2)),
                          look_up_each<kSize / 2>(table + kSize / 2, bytes, low),
                          look_up_each<kSize / 2>(table, bytes, low));
  }
}

HWY_INLINE ByteMask is_between(ByteVector bytes, uint8_t first, uint8_t last) {
  return is_below(hn::Add(bytes, all(0x80 - first)), 0x80 + (last - first + 1));
}

// In each lane, the byte of the lane before, or after. Zero at the edge.
HWY_INLINE ByteVector previous_lanes(ByteVector bytes) {
#if HWY_TARGET == HWY_NEON
  const ByteVector below = all(0);
#else
  const ByteVector below = hn::ConcatLowerLower(ByteLanes(), bytes, all(0));
#endif
  return hn::CombineShiftRightBytes<15>(ByteLanes(), bytes, below);
}

HWY_INLINE ByteVector next_lanes(ByteVector bytes) {
#if HWY_TARGET == HWY_NEON
  const ByteVector above = all(0);
#else
  const ByteVector above = hn::ConcatUpperUpper(ByteLanes(), all(0), bytes);
#endif
  return hn::CombineShiftRightBytes<1>(ByteLanes(), above, bytes);
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif

// Byte vectors and their masks as integers. Highway includes this once for each target.
#if defined(AC_SIMD_MASKS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef AC_SIMD_MASKS_H
#undef AC_SIMD_MASKS_H
#else
#define AC_SIMD_MASKS_H
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using ByteLanes = hn::ScalableTag<uint8_t>;
using ByteVector = hn::Vec<ByteLanes>;
inline constexpr size_t kLanes = hn::MaxLanes(ByteLanes());

HWY_INLINE uint64_t bits_of(hn::Mask<ByteLanes> mask) {
  uint64_t bits = 0;
  hn::StoreMaskBits(ByteLanes(), mask, reinterpret_cast<uint8_t*>(&bits));
  return bits;
}

HWY_INLINE hn::Mask<ByteLanes> in_range(ByteVector bytes, uint8_t first, uint8_t last) {
  const ByteLanes lanes;
  return hn::Lt(hn::Sub(bytes, hn::Set(lanes, first)), hn::Set(lanes, last - first + 1));
}

// Returns the bits of the first `count` lanes, or of all. `count` is not 0.
HWY_INLINE uint64_t first_lanes(size_t count) {
  return ~uint64_t{0} >> (64 - HWY_MIN(count, kLanes));
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif

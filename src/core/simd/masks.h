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

// The bits of the first `count` lanes, or of all. `count` is not 0.
HWY_INLINE uint64_t first_lanes(size_t count) {
  return ~uint64_t{0} >> (64 - HWY_MIN(count, kLanes));
}

// The vector at `offset`, with zeros for the bytes from `readable` on.
HWY_INLINE ByteVector load_block(const uint8_t* text, size_t readable, size_t offset) {
  // Measured: on text that is not in the cache, masked loads alone are much slower.
  if (offset + kLanes <= readable) return hn::LoadU(ByteLanes(), text + offset);
  const size_t start = HWY_MIN(offset, readable);
#if HWY_TARGET != HWY_AVX3_DL
  std::array<uint8_t, kLanes> copy{};
  std::memcpy(copy.data(), text + start, readable - start);
  return hn::LoadU(ByteLanes(), copy.data());
#else
  return hn::MaskedLoad(hn::FirstN(ByteLanes(), readable - start), ByteLanes(), text + start);
#endif
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif

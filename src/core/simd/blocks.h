// Reading a text a vector at a time, up to its last byte and no further. Highway includes this once
// for each target.
#if defined(AC_SIMD_BLOCKS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef AC_SIMD_BLOCKS_H
#undef AC_SIMD_BLOCKS_H
#else
#define AC_SIMD_BLOCKS_H
#endif

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

using PartLanes = hn::Full128<uint8_t>;
inline constexpr size_t kPartSize = 16;

// Returns a vector that ends in `part`.
HWY_INLINE ByteVector in_last_part(hn::Vec<PartLanes> part) {
#if HWY_TARGET == HWY_NEON
  return part;
#else
  return hn::Combine(ByteLanes(), part, part);
#endif
}

// Returns the vector that starts kCount bytes before `block`, which follows `previous`.
template <int kCount>
HWY_INLINE ByteVector bytes_before(ByteVector previous, ByteVector block) {
#if HWY_TARGET != HWY_NEON
  previous = hn::ConcatLowerUpper(ByteLanes(), block, previous);
#endif
  return hn::CombineShiftRightBytes<kPartSize - kCount>(ByteLanes(), block, previous);
}

// Reads vectors from a text. A text shorter than kPartSize is first copied, and padded with zeros.
class BlockReader {
 public:
  HWY_INLINE BlockReader(const uint8_t* bytes, size_t size) : bytes_(bytes), size_(size) {
    if (size >= kPartSize) return;
    uint64_t low = 0;
    uint64_t high = 0;
    if (size >= 8) {
      low = load<uint64_t>(bytes);
      high = load<uint64_t>(bytes + size - 8) >> 8 >> 8 * (15 - size);
    } else if (size >= 4) {
      low = load<uint32_t>(bytes) | uint64_t{load<uint32_t>(bytes + size - 4)} << 8 * (size - 4);
    } else if (size > 0) {
      low = bytes[0] | bytes[size / 2] << 8 * (size / 2) | bytes[size - 1] << 8 * (size - 1);
    }
    // One store, which a load of the same size need not wait for.
    const hn::Full128<uint64_t> words;
    const auto both = hn::InterleaveLower(hn::Set(words, low), hn::Set(words, high));
    hn::StoreU(hn::BitCast(PartLanes(), both), PartLanes(), copy_);
    bytes_ = copy_;
    size_ = kPartSize;
  }
  BlockReader(const BlockReader&) = delete;
  BlockReader& operator=(const BlockReader&) = delete;

  HWY_INLINE bool has_whole(size_t offset) const { return offset + kLanes <= size_; }
  HWY_INLINE ByteVector whole(size_t offset) const {
    return hn::LoadU(ByteLanes(), bytes_ + offset);
  }

  // These take any offset. Lanes past the end hold anything.
  HWY_INLINE hn::Vec<PartLanes> part(size_t offset) const {
    return hn::TableLookupBytes(hn::LoadU(PartLanes(), bytes_ + start_of(offset)), shift(offset));
  }
  HWY_INLINE ByteVector any(size_t offset) const {
#if HWY_TARGET == HWY_NEON
    return part(offset);
#else
    return hn::Combine(ByteLanes(), part(offset + kPartSize), part(offset));
#endif
  }
  // This is quicker than any() where most blocks are whole.
  HWY_INLINE ByteVector block(size_t offset) const {
    return has_whole(offset) ? whole(offset) : any(offset);
  }

 private:
  HWY_INLINE size_t start_of(size_t offset) const { return HWY_MIN(offset, size_ - kPartSize); }
  HWY_INLINE hn::Vec<PartLanes> shift(size_t offset) const {
    static constexpr uint8_t kPlaces[2 * kPartSize]{0, 1, 2,  3,  4,  5,  6,  7,
                                                    8, 9, 10, 11, 12, 13, 14, 15};
    return hn::LoadU(PartLanes(), kPlaces + (offset - start_of(offset)) % kPartSize);
  }

  const uint8_t* bytes_;
  size_t size_;
  uint8_t copy_[kPartSize];
};

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif

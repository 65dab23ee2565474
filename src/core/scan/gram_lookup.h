// A GramScreen in vectors. This is included once for each target, so it has no include guard.

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

// An offset's answer is whole once the gram at its last place is looked up, so the grams run that
// far ahead of the offsets. Each 64-bit lane takes the grams of eight bytes, and answers for eight
// offsets; what its entries say of later offsets goes to the next lane.
template <size_t kStride>
class GramLookup {
 public:
  // The bytes that index() takes lie this far past the first offset of their block.
  static constexpr size_t kAhead = GramScreen::kReach - kStride;

  // `start` is the bytes at the first offset.
  HWY_INLINE GramLookup(const Tables& tables, hn::Vec<PartLanes> start)
      : first_mask_(tables.plan().grams.first_mask()),
        entries_(tables.grams()),
        previous_(hn::Zero(ByteLanes())),
        unfinished_(hn::Zero(WordLanes())) {
    const PartLanes lanes;
    previous_ = in_last_part(hn::ShiftLeftBytes<kPartSize - kAhead>(lanes, start));
    uint16_t indices[kPartSize];
    write_indices(lanes, start, hn::ShiftRightBytes<2>(lanes, start), indices);
    if constexpr (kStride == 1) {
      write_indices(lanes, hn::ShiftRightBytes<1>(lanes, start),
                    hn::ShiftRightBytes<3>(lanes, start), indices + kPartSize / 2);
    }
    uint64_t answers = 0;
#pragma GCC unroll 8
    for (size_t gram = 0; gram + kStride < 8; gram += kStride)
      answers |= entry(indices[gram / 2 + gram % 2 * kPartSize / 2]) >> 8 * (8 - kStride - gram);
    unfinished_ = hn::Set(WordLanes(), answers);
  }

  // Takes each block in turn. Writes the indices of its even grams, then of any odd ones.
  HWY_INLINE void index(ByteVector bytes, uint16_t* indices) {
    const ByteLanes lanes;
    write_indices(lanes, bytes_before<2>(previous_, bytes), bytes, indices);
    if constexpr (kStride == 1) {
      // A lane's low byte is all that counts of the third.
      const auto third = hn::BitCast(lanes, hn::ShiftRight<8>(hn::BitCast(PairLanes(), bytes)));
      write_indices(lanes, bytes_before<1>(previous_, bytes), third, indices + kLanes / 2);
    }
    previous_ = bytes;
  }

  // Takes each block's indices in turn, and returns what is ruled out there.
  HWY_INLINE ByteVector look_up(const uint16_t* indices) {
    Words now = entries<0>(indices);
    Words later = hn::Zero(WordLanes());
    add_entries<kStride>(indices, now, later);
#if HWY_TARGET == HWY_NEON
    later = hn::Reverse(WordLanes(), later);
    const Words before = hn::OddEven(later, unfinished_);
#else
    later = Words{_mm256_permute4x64_epi64(later.raw, _MM_SHUFFLE(2, 1, 0, 3))};
    const Words before{_mm256_blend_epi32(later.raw, unfinished_.raw, 0x03)};
#endif
    unfinished_ = later;
    return hn::BitCast(ByteLanes(), hn::Or(now, before));
  }

 private:
  using PairLanes = hn::Repartition<uint16_t, ByteLanes>;
  using WordLanes = hn::Repartition<uint64_t, ByteLanes>;
  using Words = hn::Vec<WordLanes>;

  // Writes GramScreen::index_of() for each pair of bytes, and the byte at the same place in
  // `third`.
  template <class Lanes, class Vector>
  HWY_INLINE void write_indices(Lanes /*lanes*/, Vector pairs, Vector third,
                                uint16_t* indices) const {
    constexpr int kThirdBits = GramScreen::kThirdBits;
    constexpr uint16_t kSecondMask = (1U << GramScreen::kSecondBits) - 1;
    const hn::Repartition<uint16_t, Lanes> lanes;
    const auto kept =
        hn::And(hn::BitCast(lanes, pairs), hn::Set(lanes, kSecondMask << 8 | first_mask_));
    const auto last = hn::And(hn::BitCast(lanes, third), hn::Set(lanes, (1U << kThirdBits) - 1));
    const auto second = hn::ShiftLeft<kThirdBits>(hn::ShiftRight<8>(kept));
    hn::StoreU(hn::Or(hn::Or(hn::ShiftLeft<8>(kept), second), last), lanes, indices);
  }

  HWY_INLINE uint64_t entry(size_t index) const {
    return load<uint64_t>(entries_ + GramScreen::kPlaces * index);
  }

  // Returns, in each lane, the entry of the gram at this byte of its eight.
  template <size_t kByte>
  HWY_INLINE Words entries(const uint16_t* indices) const {
    const WordLanes lanes;
    const uint16_t* const first = indices + kByte / 2 + kByte % 2 * kLanes / 2;
    const Words lower =
        hn::OddEven(hn::Set(lanes, entry(first[4])), hn::Set(lanes, entry(first[0])));
#if HWY_TARGET == HWY_NEON
    return lower;
#else
    const Words upper =
        hn::OddEven(hn::Set(lanes, entry(first[12])), hn::Set(lanes, entry(first[8])));
    return hn::ConcatUpperLower(lanes, upper, lower);
#endif
  }

  // Adds the entries of the grams from byte kByte on, to the answers for this lane and the next.
  template <size_t kByte>
  HWY_INLINE void add_entries(const uint16_t* indices, Words& now, Words& later) const {
    const Words found = entries<kByte>(indices);
    now = hn::Or(now, hn::ShiftLeft<8 * kByte>(found));
    later = hn::Or(later, hn::ShiftRight<64 - 8 * kByte>(found));
    if constexpr (kByte + kStride < 8) add_entries<kByte + kStride>(indices, now, later);
  }

  uint8_t first_mask_;
  const uint8_t* entries_;
  ByteVector previous_;
  Words unfinished_;  // in its first lane
};

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

// The two screens, for any vector target. Each takes the blocks of a text in order, as three
// vectors read at its places(), writes the buckets ruled out at each offset, and says whether any
// is not. candidates.cpp includes this once for each target, so it has no include guard.

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

class NibbleKernel {
 public:
  HWY_INLINE NibbleKernel(const Tables& tables, const BlockReader& /*text*/, size_t /*from*/)
      : places_(tables.plan().nibbles.places) {
#pragma GCC unroll 3
    for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe) {
      low_[probe] = hn::LoadDup128(ByteLanes(), tables.plan().nibbles.low[probe].data());
      high_[probe] = hn::LoadDup128(ByteLanes(), tables.plan().nibbles.high[probe].data());
    }
  }

  HWY_INLINE size_t place(size_t probe) const { return places_[probe]; }

  HWY_INLINE bool screen(ByteVector first, ByteVector second, ByteVector third, uint8_t* out) {
    const ByteLanes lanes;
    const auto all = hn::Or(hn::Or(ruled_out(0, first), ruled_out(1, second)), ruled_out(2, third));
    hn::StoreU(all, lanes, out);
    return !hn::AllTrue(lanes, hn::Eq(all, hn::Set(lanes, kAllBuckets)));
  }

 private:
  HWY_INLINE ByteVector ruled_out(size_t probe, ByteVector bytes) const {
    return hn::Or(hn::TableLookupBytes(low_[probe], hn::And(bytes, hn::Set(ByteLanes(), 15))),
                  hn::TableLookupBytes(high_[probe], hn::ShiftRight<4>(bytes)));
  }

  // Not std::array, whose constructor is not compiled for this target.
  ByteVector low_[NibbleScreen::kProbes];
  ByteVector high_[NibbleScreen::kProbes];
  decltype(NibbleScreen::places) places_;
};

// An offset's answer is whole once the gram at its last place is read, so the grams are read that
// far ahead of the offsets.
class GramKernel {
 public:
  HWY_INLINE GramKernel(const Tables& tables, const BlockReader& text, size_t from)
      : entries_(tables.grams() + GramScreen::entry_offset(0)),
        first_mask_(tables.plan().grams.first_mask()) {
    const PartLanes lanes;
    const auto bytes = text.part(from);
    uint16_t indices[kPartSize];
    write_indices(lanes, bytes, hn::ShiftRightBytes<1>(lanes, bytes),
                  hn::ShiftRightBytes<2>(lanes, bytes), indices);
    add_four(indices);
  }

  HWY_INLINE size_t place(size_t probe) const { return kAhead + probe; }

  HWY_INLINE bool screen(ByteVector first, ByteVector second, ByteVector third, uint8_t* out) {
    uint16_t indices[kLanes];
    write_indices(ByteLanes(), first, second, third, indices);
    uint32_t everywhere = ~uint32_t{0};
#pragma GCC unroll 8
    for (size_t offset = 0; offset < kLanes; offset += 4) {
      // Interleaving works on each part of a vector, so it puts all their lower halves first.
      const uint32_t four =
          add_four(indices + offset % 8 + offset / kPartSize * 8 + offset / 8 % 2 * (kLanes / 2));
      store(out + offset, four);
      everywhere &= four;
    }
    return everywhere != ~uint32_t{0};
  }

 private:
  static constexpr size_t kAhead = GramScreen::kPlaces - 1;
  static_assert(kAhead == 4, "four entries, each a byte further, fill a word");

  // GramScreen::index_of() in each lane.
  template <class Lanes, class Vector>
  HWY_INLINE void write_indices(Lanes lanes, Vector first, Vector second, Vector third,
                                uint16_t* indices) const {
    const auto high = hn::And(first, hn::Set(lanes, first_mask_));
    const auto low = hn::Or(hn::ShiftLeft<GramScreen::kThirdBits>(second),
                            hn::And(third, hn::Set(lanes, (1U << GramScreen::kThirdBits) - 1)));
    auto* const out = reinterpret_cast<uint8_t*>(indices);
    hn::StoreU(hn::InterleaveLower(lanes, low, high), lanes, out);
    hn::StoreU(hn::InterleaveUpper(lanes, low, high), lanes, out + hn::Lanes(lanes));
    // Or the compiler extracts each lane from the register, which is slower than a load.
    asm("" : "+m"(*reinterpret_cast<uint16_t(*)[sizeof(Vector)]>(indices)));
  }

  // Takes the next four grams, and returns the answers that they complete.
  HWY_INLINE uint32_t add_four(const uint16_t* indices) {
    uint64_t answers = 0;
#pragma GCC unroll 4
    for (size_t gram = 0; gram < 4; ++gram)
      answers |= load<uint64_t>(entries_ + GramScreen::kEntrySize * indices[gram] - gram);
    return static_cast<uint32_t>(answers | std::exchange(unfinished_, answers >> 32));
  }

  const uint8_t* entries_;
  uint8_t first_mask_;
  uint64_t unfinished_ = 0;
};

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

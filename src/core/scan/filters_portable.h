// The steps of the nibble and coarse filters, for any vector target. candidates.cpp includes this
// once for each, so it has no include guard.

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

// Gives the buckets that each offset passes, a vector at a time.
class NibbleTest {
 public:
  HWY_INLINE NibbleTest(const NibbleFilter& filter, const uint8_t* text, size_t /*readable*/)
      : text_(text) {
#pragma GCC unroll 8
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      low_[probe] = hn::LoadDup128(ByteLanes(), filter.low[probe].data());
      high_[probe] = hn::LoadDup128(ByteLanes(), filter.high[probe].data());
    }
  }

  HWY_INLINE ByteVector buckets_at(size_t offset) const {
    const ByteLanes lanes;
    auto buckets = hn::Set(lanes, 255);
#pragma GCC unroll 8
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      const auto bytes = hn::LoadU(lanes, text_ + offset + probe);
      buckets = hn::And(
          buckets, hn::And(hn::TableLookupBytes(low_[probe], hn::And(bytes, hn::Set(lanes, 15))),
                           hn::TableLookupBytes(high_[probe], hn::ShiftRight<4>(bytes))));
    }
    return buckets;
  }

 private:
  // Not std::array, whose constructor is not compiled for this target.
  ByteVector low_[NibbleFilter::kProbes];
  ByteVector high_[NibbleFilter::kProbes];
  const uint8_t* text_;
};

// Writes the offsets of the set bits of `blocks`, which cover `size` bytes, and returns how many.
HWY_INLINE size_t list_offsets(const uint64_t* blocks, size_t size, uint16_t* offsets) {
  static constexpr auto kPlaces = [] {
    std::array<std::array<uint16_t, 8>, 256> places{};
    for (size_t byte = 0; byte < places.size(); ++byte) {
      for (uint16_t bit = 0, count = 0; bit < 8; ++bit) {
        if ((byte >> bit & 1) != 0) places[byte][count++] = bit;
      }
    }
    return places;
  }();
  const hn::Full128<uint16_t> words;
  auto base = hn::Zero(words);
  size_t count = 0;
  for (size_t first = 0; first < size; first += kLanes, ++blocks) {
    const uint64_t bits = *blocks;
#pragma GCC unroll 4
    for (size_t shift = 0; shift < kLanes; shift += 8) {
      const auto byte = static_cast<uint8_t>(bits >> shift);
      hn::StoreU(hn::Add(base, hn::LoadU(words, kPlaces[byte].data())), words, offsets + count);
      base = hn::Add(base, hn::Set(words, 8));
      count += std::popcount(byte);
    }
  }
  return count;
}

// The same, for those that pass the coarse filter.
HWY_INLINE size_t list_coarse_offsets(const PrefixFilter& filter, const uint8_t* text,
                                      size_t /*readable*/, const uint64_t* blocks, size_t size,
                                      uint16_t* offsets) {
  return keep_coarse_prefixes(filter, text, offsets, list_offsets(blocks, size, offsets));
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

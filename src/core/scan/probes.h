// A NibbleScreen in vectors. This is included once for each target, so it has no include guard.

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

// Finds the buckets that a nibble screen rules out, given the bytes at its three places.
class NibbleProbes {
 public:
  HWY_INLINE explicit NibbleProbes(const ScanPlan& plan) {
    const NibbleScreen& screen = plan.nibbles;
#pragma GCC unroll 3
    for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe) {
      low_[probe] = hn::LoadDup128(ByteLanes(), screen.low[probe].data());
      high_[probe] = hn::LoadDup128(ByteLanes(), screen.high[probe].data());
    }
  }

  HWY_INLINE ByteVector ruled_out(ByteVector first, ByteVector second, ByteVector third) const {
    return hn::Or(hn::Or(ruled_out_by(0, first), ruled_out_by(1, second)), ruled_out_by(2, third));
  }

 private:
  HWY_INLINE ByteVector ruled_out_by(size_t probe, ByteVector bytes) const {
    return hn::Or(hn::TableLookupBytes(low_[probe], hn::And(bytes, hn::Set(ByteLanes(), 15))),
                  hn::TableLookupBytes(high_[probe], hn::ShiftRight<4>(bytes)));
  }

  // Not std::array, whose constructor is not compiled for this target.
  ByteVector low_[NibbleScreen::kProbes];
  ByteVector high_[NibbleScreen::kProbes];
};

// Does the same in a third of the instructions, for a screen that accepts one byte a place.
class ByteProbes {
 public:
  HWY_INLINE explicit ByteProbes(const ScanPlan& plan) {
#pragma GCC unroll 3
    for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe)
      bytes_[probe] = hn::Set(ByteLanes(), plan.nibbles.only_bytes[probe]);
  }

  HWY_INLINE ByteVector ruled_out(ByteVector first, ByteVector second, ByteVector third) const {
    const auto differs = hn::Or(hn::Or(hn::Xor(first, bytes_[0]), hn::Xor(second, bytes_[1])),
                                hn::Xor(third, bytes_[2]));
    return hn::VecFromMask(ByteLanes(), hn::Ne(differs, hn::Zero(ByteLanes())));
  }

 private:
  ByteVector bytes_[NibbleScreen::kProbes];
};

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

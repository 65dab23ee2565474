// Highway compiles this file once for each instruction set.
#include "core/scan/skim.h"

#include "core/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/skim.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"
// After masks.h.
#include "core/simd/blocks.h"

#if AC_VECTOR_TARGET
#include "core/scan/probes.h"

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

template <class Probes>
HWY_INLINE size_t skim_with(const NibbleScreen& first_words, std::string_view text) {
  const ByteLanes lanes;
  const Probes probes(first_words);
  const size_t first = first_words.places[0];
  const size_t second = first_words.places[1];
  const size_t third = first_words.places[2];
  size_t offset = 0;
  const auto passes_until = [&](size_t end, auto read) HWY_ATTR {
    for (; offset < end; offset += kLanes) {
      const ByteVector ruled_out =
          probes.ruled_out(read(offset + first), read(offset + second), read(offset + third));
      const auto is_ascii = hn::Eq(hn::And(read(offset), hn::Set(lanes, 0x80)), hn::Zero(lanes));
      if (!hn::AllTrue(lanes, hn::And(is_ascii, hn::Eq(ruled_out, hn::Set(lanes, kAllBuckets)))))
        return false;
    }
    return true;
  };
  const uint8_t* const bytes = bytes_of(text);
  if (!passes_until(text.size() - HWY_MIN(third + kLanes - 1, text.size()),
                    [&](size_t at) HWY_ATTR { return hn::LoadU(lanes, bytes + at); })) {
    return offset;
  }
  const BlockReader reader(bytes, text.size());
  passes_until(text.size(), [&](size_t at) HWY_ATTR { return reader.any(at); });
  return HWY_MIN(offset, text.size());
}

HWY_FLATTEN size_t skim(const ScanPlan& plan, std::string_view text) {
  return plan.skim == SkimKind::kBytes ? skim_with<ByteProbes<'a' - 'A'>>(plan.first_words, text)
                                       : skim_with<NibbleProbes>(plan.first_words, text);
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

size_t skim_nothing(const ScanPlan& /*plan*/, std::string_view /*text*/) { return 0; }

}  // namespace

SkimKernel skim_kernel(Simd simd) { return AC_CHOOSE_KERNEL(simd, skim, &skim_nothing); }

}  // namespace ac
#endif

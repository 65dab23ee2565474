// The screens, for any vector target. Each looks at 1 to `count` offsets from haystack.from, stops
// at `most_blocks` blocks that have a candidate, and returns the offsets done and how many such
// blocks there are. candidates.cpp includes this once for each target, so it has no include guard.

#include "core/scan/gram_lookup.h"
#include "core/scan/probes.h"

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {

// What a screen made of a batch.
struct Screened {
  // Where the blocks start that have a candidate.
  std::array<uint16_t, kBatchSize / kLanes> blocks;
  // By offset, in those blocks.
  std::array<uint8_t, kBatchReach> ruled_out;
};

// A list gets this screen only if most blocks will have no candidate, so a branch skips those.
template <class Probes>
HWY_INLINE Batch screen_by_probes(const ScanPlan& plan, const Haystack& haystack, size_t count,
                                  size_t most_blocks, Screened& screened) {
  const ByteLanes lanes;
  const Probes probes(plan);
  const NibbleScreen& screen = plan.nibbles;
  const size_t first = haystack.from + screen.places[0];
  const size_t second = haystack.from + screen.places[1];
  const size_t third = haystack.from + screen.places[2];
  size_t offset = 0;
  size_t blocks = 0;
  const auto screen_until = [&](size_t end, auto read) HWY_ATTR {
    for (; offset < end; offset += kLanes) {
      const ByteVector ruled_out =
          probes.ruled_out(read(first + offset), read(second + offset), read(third + offset));
      if (hn::AllTrue(lanes, hn::Eq(ruled_out, hn::Set(lanes, kAllBuckets)))) [[likely]]
        continue;
      hn::StoreU(ruled_out, lanes, &screened.ruled_out[offset]);
      screened.blocks[blocks++] = offset;
      if (blocks == most_blocks) end = count = HWY_MIN(offset + kLanes, count);
    }
  };
  const uint8_t* const bytes = haystack.bytes;
  screen_until(HWY_MIN(count, haystack.size - HWY_MIN(third + kLanes - 1, haystack.size)),
               [&](size_t at) HWY_ATTR { return hn::LoadU(lanes, bytes + at); });
  const BlockReader text(bytes, haystack.size);
  screen_until(count, [&](size_t at) HWY_ATTR { return text.any(at); });
  return {static_cast<uint32_t>(count), static_cast<uint32_t>(blocks)};
}

template <size_t kStride>
HWY_INLINE Batch screen_by_grams(const Tables& tables, const Haystack& haystack, size_t count,
                                 size_t most_blocks, Screened& screened) {
  const ByteLanes lanes;
  const BlockReader text(haystack.bytes, haystack.size);
  const size_t ahead = haystack.from + GramLookup<kStride>::kAhead;
  GramLookup<kStride> grams(tables, text.part(haystack.from));
  // The first pass cannot stop early, so it goes less far for a caller that may.
  count = HWY_MIN(count, HWY_MIN(kBatchSize, 16 * kLanes * most_blocks));
  // In two passes. Measured: looking indices up just after they are stored is a third slower.
  HWY_ALIGN uint16_t indices[kBatchSize / kStride];
  size_t offset = 0;
  do {
    grams.index(text.block(ahead + offset), indices + offset / kStride);
  } while ((offset += kLanes) < count);
  size_t blocks = offset = 0;
  do {
    const ByteVector ruled_out = grams.look_up(indices + offset / kStride);
    hn::StoreU(ruled_out, lanes, &screened.ruled_out[offset]);
    screened.blocks[blocks] = offset;
    blocks += hn::AllTrue(lanes, hn::Eq(ruled_out, hn::Set(lanes, kAllBuckets))) ? 0 : 1;
  } while ((offset += kLanes) < count && blocks < most_blocks);
  return {static_cast<uint32_t>(HWY_MIN(offset, count)), static_cast<uint32_t>(blocks)};
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

// The screens, for any vector target. Each looks at 1 to `count` offsets from haystack.from, stops
// at `most_blocks` blocks that have a candidate, and returns the offsets done and how many such
// blocks there are. candidates.cpp includes this once for each target, so it has no include guard.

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
HWY_INLINE Batch screen_by_probes(const NibbleScreen& screen, const Haystack& haystack,
                                  size_t count, size_t most_blocks, Screened& screened) {
  const ByteLanes lanes;
  const Probes probes(screen);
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

// An offset's answer is whole once the gram at its last place is looked up, so the grams run that
// far ahead of the offsets.
class GramLookup {
 public:
  // From the first offset of a block to the bytes that index() takes.
  static constexpr size_t kAhead = GramScreen::kPlaces + 1;

  // `start` is the bytes at the first offset.
  HWY_INLINE GramLookup(const Tables& tables, hn::Vec<PartLanes> start)
      : previous_(in_last_part(hn::ShiftLeftBytes<kPartSize - kAhead>(PartLanes(), start))),
        first_mask_(tables.plan().grams.first_mask()),
        entries_(tables.grams() + GramScreen::entry_offset(0)) {
    static_assert(GramScreen::kPlaces == 5, "four entries, each a byte further, fill a word");
    const PartLanes lanes;
    uint16_t indices[kPartSize];
    write_indices(lanes, start, hn::ShiftRightBytes<1>(lanes, start),
                  hn::ShiftRightBytes<2>(lanes, start), indices);
    unfinished_ = entries_of_four(indices) >> 32;
  }

  // Takes each block in turn.
  HWY_INLINE void index(ByteVector bytes, uint16_t* indices) {
    write_indices(ByteLanes(), bytes_before<2>(previous_, bytes), bytes_before<1>(previous_, bytes),
                  bytes, indices);
    previous_ = bytes;
  }

  // Takes each block's indices in turn. Says whether it has a candidate.
  HWY_INLINE bool look_up(const uint16_t* indices, uint8_t* ruled_out) {
    uint64_t everywhere = ~uint64_t{0};
#pragma GCC unroll 4
    for (size_t offset = 0; offset < kLanes; offset += 8) {
      // Interleaving works on each part of a vector, so it puts all their lower halves first.
      const uint16_t* const eight =
          indices + offset / kPartSize * 8 + offset / 8 % 2 * (kLanes / 2);
      const uint64_t later = entries_of_four(eight + 4);
      const uint64_t answers =
          std::exchange(unfinished_, later >> 32) | entries_of_four(eight) | later << 32;
      store(ruled_out + offset, answers);
      everywhere &= answers;
    }
    return everywhere != ~uint64_t{0};
  }

 private:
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
  }

  // What four grams rule out at eight offsets. The first four of those hear of no later gram.
  HWY_INLINE uint64_t entries_of_four(const uint16_t* indices) const {
    uint64_t answers = 0;
#pragma GCC unroll 2
    for (size_t gram = 0; gram < 4; gram += 2) {
      // Loads are what limits this loop, so one fetches two indices.
      const size_t two = load<uint32_t>(indices + gram);
      answers |= load<uint64_t>(entries_ + GramScreen::kEntrySize * (two & 0xFFFF) - gram) |
                 load<uint64_t>(entries_ + GramScreen::kEntrySize * (two >> 16) - gram - 1);
    }
    return answers;
  }

  ByteVector previous_;
  uint8_t first_mask_;
  const uint8_t* entries_;
  uint64_t unfinished_;
};

HWY_INLINE Batch screen_by_grams(const Tables& tables, const Haystack& haystack, size_t count,
                                 size_t most_blocks, Screened& screened) {
  const BlockReader text(haystack.bytes, haystack.size);
  const size_t ahead = haystack.from + GramLookup::kAhead;
  GramLookup grams(tables, text.part(haystack.from));
  // The first pass cannot stop early, so it goes less far for a caller that may.
  count = HWY_MIN(count, HWY_MIN(kBatchSize, 16 * kLanes * most_blocks));
  // In two passes. Measured: looking indices up just after they are stored is a third slower.
  HWY_ALIGN uint16_t indices[kBatchSize];
  size_t offset = 0;
  do {
    grams.index(text.block(ahead + offset), indices + offset);
  } while ((offset += kLanes) < count);
  size_t blocks = offset = 0;
  do {
    screened.blocks[blocks] = offset;
    blocks += grams.look_up(indices + offset, &screened.ruled_out[offset]) ? 1 : 0;
  } while ((offset += kLanes) < count && blocks < most_blocks);
  return {static_cast<uint32_t>(HWY_MIN(offset, count)), static_cast<uint32_t>(blocks)};
}

}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

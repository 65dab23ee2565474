// Highway compiles this file once for each instruction set.
#include "core/scan/candidates.h"

#include "core/scan/filter_candidates.h"
#include "core/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/candidates.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"
// After masks.h.
#include "core/simd/blocks.h"

#if AC_VECTOR_TARGET
#include "core/scan/screens.h"

HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

// What a screen made of a batch.
struct Screened {
  std::array<uint8_t, kBatchReach> ruled_out;
  // Where the blocks start that have a candidate.
  std::array<uint16_t, kBatchSize / kLanes> blocks;
};

// Returns the offsets done, and how many blocks have a candidate.
template <class Kernel>
HWY_INLINE Batch screen_blocks(const Tables& tables, const Haystack& haystack, size_t count,
                               size_t most_blocks, Screened& screened) {
  const BlockReader text(haystack.bytes, haystack.size);
  const size_t from = haystack.from;
  Kernel kernel(tables, text, from);
  size_t offset = 0;
  size_t blocks = 0;
  const auto screen_until = [&](size_t end, auto read) HWY_ATTR {
    for (; offset < end && blocks < most_blocks; offset += kLanes) {
      screened.blocks[blocks] = offset;
      blocks += kernel.screen(read(from + kernel.place(0) + offset),
                              read(from + kernel.place(1) + offset),
                              read(from + kernel.place(2) + offset), &screened.ruled_out[offset]);
    }
  };
  const size_t reach = from + kernel.place(2) + kLanes - 1;
  screen_until(HWY_MIN(count, haystack.size - HWY_MIN(reach, haystack.size)),
               [&](size_t at) HWY_ATTR { return text.whole(at); });
  screen_until(count, [&](size_t at) HWY_ATTR { return text.any(at); });
  return {static_cast<uint32_t>(HWY_MIN(offset, count)), static_cast<uint32_t>(blocks)};
}

// The offsets of a block that lie between two ASCII letters.
HWY_INLINE uint64_t inside_words(const Haystack& text, size_t start) {
  constexpr uint8_t kCaseBit = 'a' - 'A';
  const ByteVector bytes = BlockReader(text.words, text.size).any(start);
  const uint64_t letters =
      bits_of(in_range(hn::Or(bytes, hn::Set(ByteLanes(), kCaseBit)), 'a', 'z'));
  const uint8_t before = start == 0 ? 0 : text.words[start - 1] | kCaseBit;
  return letters & (letters << 1 | (before >= 'a' && before <= 'z' ? 1 : 0));
}

// Writes `start` plus the place of each set bit, and returns how many.
HWY_INLINE size_t list_offsets(uint64_t bits, uint16_t start, uint16_t* offsets) {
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
  auto base = hn::Set(words, start);
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t shift = 0; shift < kLanes; shift += 8) {
    const auto byte = static_cast<uint8_t>(bits >> shift);
    hn::StoreU(hn::Add(base, hn::LoadU(words, kPlaces[byte].data())), words, offsets + count);
    base = hn::Add(base, hn::Set(words, 8));
    count += std::popcount(byte);
  }
  return count;
}

HWY_NOINLINE uint32_t list_candidates(const Tables& tables, const Haystack& text,
                                      const Screened& screened, Batch batch, uint16_t* candidates) {
  const ByteLanes lanes;
  size_t count = 0;
  for (const uint16_t block : std::span(screened.blocks).first(batch.candidates)) {
    const ByteVector ruled_out = hn::LoadU(lanes, &screened.ruled_out[block]);
    uint64_t bits =
        ~bits_of(hn::Eq(ruled_out, hn::Set(lanes, kAllBuckets))) & first_lanes(batch.size - block);
    if (text.words != nullptr) bits &= ~inside_words(text, text.from + block);
    count += list_offsets(bits, block, candidates + count);
  }
  return filter_candidates(tables, text, screened.ruled_out.data(), candidates, count);
}

Batch find_candidates(const Tables& tables, const Haystack& text, uint32_t count, uint32_t room,
                      uint16_t* candidates) {
  Screened screened;
  Batch batch = tables.plan().grams.exists()
                    ? screen_blocks<GramKernel>(tables, text, count, room / kLanes, screened)
                    : screen_blocks<NibbleKernel>(tables, text, count, room / kLanes, screened);
  if (batch.candidates > 0)
    batch.candidates = list_candidates(tables, text, screened, batch, candidates);
  return batch;
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

uint8_t ruled_out_at(const Tables& tables, const Haystack& text, size_t start) {
  const auto byte = [&](size_t place) -> uint8_t {
    return start + place < text.size ? text.bytes[start + place] : 0;
  };
  const ScanPlan& plan = tables.plan();
  uint8_t ruled_out = 0;
  if (plan.grams.exists()) {
    for (size_t place = 0; place < GramScreen::kPlaces; ++place) {
      const size_t index = plan.grams.index_of(byte(place), byte(place + 1), byte(place + 2));
      ruled_out |= tables.grams()[GramScreen::byte_offset(index, place)];
    }
  } else {
    for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe)
      ruled_out |= plan.nibbles.ruled_out(probe, byte(plan.nibbles.places[probe]));
  }
  return ruled_out;
}

Batch find_candidates_scalar(const Tables& tables, const Haystack& text, uint32_t count,
                             uint32_t room, uint16_t* candidates) {
  std::array<uint8_t, kBatchReach> ruled_out;
  uint32_t offset = 0;
  size_t found = 0;
  for (; offset < count && found < room; ++offset) {
    candidates[found] = offset;
    ruled_out[offset] = ruled_out_at(tables, text, text.from + offset);
    found += ruled_out[offset] != kAllBuckets ? 1 : 0;
  }
  return {offset, static_cast<uint32_t>(
                      filter_candidates(tables, text, ruled_out.data(), candidates, found))};
}

}  // namespace

CandidateKernel candidate_kernel(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, find_candidates, &find_candidates_scalar);
}

}  // namespace ac
#endif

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

template <ScreenKind kKind>
HWY_FLATTEN Batch find_candidates(const Tables& tables, const Haystack& text, uint32_t count,
                                  uint32_t room, uint16_t* candidates) {
  Screened screened;
  Batch batch;
  if constexpr (kKind == ScreenKind::kGrams) {
    batch = screen_by_grams(tables, text, count, room / kLanes, screened);
  } else {
    using Probes = std::conditional_t<kKind == ScreenKind::kBytes, ByteProbes<0>, NibbleProbes>;
    batch = screen_by_probes<Probes>(tables.plan().nibbles, text, count, room / kLanes, screened);
  }
  if (batch.candidates > 0)
    batch.candidates = list_candidates(tables, text, screened, batch, candidates);
  return batch;
}

CandidateKernels kernels() {
  return {&find_candidates<ScreenKind::kBytes>, &find_candidates<ScreenKind::kNibbles>,
          &find_candidates<ScreenKind::kGrams>};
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
  if (plan.screen == ScreenKind::kGrams) {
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

CandidateKernels scalar_kernels() {
  return {&find_candidates_scalar, &find_candidates_scalar, &find_candidates_scalar};
}

}  // namespace

CandidateKernels candidate_kernels(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, kernels, &scalar_kernels)();
}

}  // namespace ac
#endif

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

// Returns the offsets of a block that lie between two ASCII letters.
HWY_INLINE uint64_t inside_words(const Haystack& text, size_t start) {
  const ByteVector bytes = BlockReader(text.words, text.size).any(start);
  const uint64_t letters =
      bits_of(in_range(hn::Or(bytes, hn::Set(ByteLanes(), kCaseBit)), 'a', 'z'));
  return letters & (letters << 1 | (start != 0 && is_ascii_letter(text.words[start - 1]) ? 1 : 0));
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
  if constexpr (kKind >= ScreenKind::kGrams) {
    constexpr size_t kStride = kKind == ScreenKind::kGrams ? 1 : 2;
    batch = screen_by_grams<kStride>(tables, text, count, room / kLanes, screened);
  } else {
    using Probes = std::conditional_t<kKind == ScreenKind::kBytes, ByteProbes, NibbleProbes>;
    batch = screen_by_probes<Probes>(tables.plan(), text, count, room / kLanes, screened);
  }
  if (batch.candidates > 0)
    batch.candidates = list_candidates(tables, text, screened, batch, candidates);
  return batch;
}

CandidateFinder::ByScreen kernels() {
  return {&find_candidates<ScreenKind::kBytes>, &find_candidates<ScreenKind::kNibbles>,
          &find_candidates<ScreenKind::kGrams>, &find_candidates<ScreenKind::kEvenGrams>};
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

// Past the end of the text any byte will do, since no keyword reaches there.
uint8_t byte_at(const Haystack& text, size_t offset) {
  return offset < text.size ? text.bytes[offset] : 0;
}

uint8_t ruled_out_by_nibbles(const Tables& tables, const Haystack& text, size_t start) {
  const NibbleScreen& screen = tables.plan().nibbles;
  uint8_t ruled_out = 0;
  for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe)
    ruled_out |= screen.ruled_out(probe, byte_at(text, start + screen.places[probe]));
  return ruled_out;
}

uint8_t ruled_out_by_grams(const Tables& tables, const Haystack& text, size_t start) {
  const GramScreen screen = tables.plan().grams;
  const auto byte = [&](size_t offset) { return byte_at(text, offset); };
  const size_t before = screen.stride - 1;
  uint8_t ruled_out = 0;
  for (size_t place = (start - text.from + before) & before;
       place < GramScreen::kPlaces && ruled_out != kAllBuckets; place += screen.stride) {
    const size_t gram = start + place - before;
    const size_t index = screen.index_of(byte(gram), byte(gram + 1), byte(gram + 2));
    ruled_out |= tables.grams()[GramScreen::byte_offset(index, place)];
  }
  return ruled_out;
}

uint8_t ruled_out_by_registers(const Tables& tables, const Haystack& text, size_t start) {
  uint8_t ruled_out = 0;
  RegisterScreen::Hashes hashes{};
  for (size_t place = 0; place < RegisterScreen::kPlaces && ruled_out != kAllBuckets; ++place) {
    RegisterScreen::extend(hashes, place, byte_at(text, start + place));
    for (size_t which = 0; which < tables.plan().registers.hashes; ++which)
      ruled_out |= tables.registers()[RegisterScreen::byte_offset(which, place, hashes[which])];
  }
  return ruled_out;
}

template <auto kRuledOutAt>
Batch find_scalar(const Tables& tables, const Haystack& text, uint32_t count, uint32_t room,
                  uint16_t* candidates) {
  std::array<uint8_t, kBatchReach> ruled_out;
  uint32_t offset = 0;
  size_t found = 0;
  for (; offset < count && found < room; ++offset) {
    candidates[found] = offset;
    ruled_out[offset] = kRuledOutAt(tables, text, text.from + offset);
    found += ruled_out[offset] != kAllBuckets ? 1 : 0;
  }
  return {offset, static_cast<uint32_t>(
                      filter_candidates(tables, text, ruled_out.data(), candidates, found))};
}

CandidateFinder::ByScreen scalar_kernels() {
  return {&find_scalar<ruled_out_by_nibbles>, &find_scalar<ruled_out_by_nibbles>,
          &find_scalar<ruled_out_by_grams>, &find_scalar<ruled_out_by_grams>};
}

}  // namespace

const WideScreens& scalar_wide_screens() {
  constexpr CandidateKernel kNibbles = &find_scalar<ruled_out_by_nibbles>;
  constexpr CandidateKernel kRegisters = &find_scalar<ruled_out_by_registers>;
  static constexpr WideScreens kScreens{kNibbles, kNibbles, {kRegisters, kRegisters, kRegisters}};
  return kScreens;
}

CandidateFinder::CandidateFinder(const ScanSettings& settings) {
  kernels_.fill(AC_CHOOSE_KERNEL(settings.simd, kernels, &scalar_kernels)());
  const WideScreens* wide = settings.wide_screens;
#if defined(__x86_64__)
  if (wide == nullptr && settings.simd == Simd::kAvx512) wide = &avx512_screens();
#endif
  if (wide == nullptr) return;
  kernels_[0][static_cast<size_t>(ScreenKind::kBytes)] = wide->bytes;
  kernels_[0][static_cast<size_t>(ScreenKind::kNibbles)] = wide->nibbles;
  for (size_t hashes = 1; hashes < kernels_.size(); ++hashes)
    kernels_[hashes].fill(wide->registers[hashes - 1]);
}

}  // namespace ac
#endif

// Highway compiles this file once for each instruction set.
#include "core/spelling/skeleton_reader.h"

#include <bit>
#include <utility>

#include "core/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/spelling/skeleton_reader.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"
// This builds on it.
#include "core/simd/blocks.h"

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

// For each byte, the places of its set bits, at one byte each.
constexpr std::array<uint64_t, 256> kPlacesOfBits = [] {
  std::array<uint64_t, 256> places{};
  for (size_t bits = 1; bits < places.size(); ++bits)
    places[bits] = places[bits & (bits - 1)] << 8 | std::countr_zero(bits);
  return places;
}();

HWY_INLINE uint64_t members(const AsciiSet& set, ByteVector bytes) {
  alignas(16) static constexpr uint8_t kColumns[16]{1, 2, 4, 8, 16, 32, 64, 128};
  const ByteLanes lanes;
  const auto row = hn::TableLookupBytes(hn::LoadDup128(lanes, set.rows.data()),
                                        hn::And(bytes, hn::Set(lanes, 15)));
  const auto column =
      hn::TableLookupBytes(hn::LoadDup128(lanes, kColumns), hn::ShiftRight<4>(bytes));
  return bits_of(hn::Ne(hn::And(row, column), hn::Zero(lanes)));
}

// Writes the bytes whose bits are set in `kept`, side by side.
HWY_INLINE void write_kept(ByteVector bytes, uint64_t kept, uint8_t* out) {
  const hn::Full64<uint8_t> eight;
  uint8_t all[kLanes];
  hn::StoreU(bytes, ByteLanes(), all);
#pragma GCC unroll 4
  for (size_t first = 0; first < kLanes; first += 8) {
    const uint8_t bits = kept >> first;
    const auto places = hn::LoadU(eight, reinterpret_cast<const uint8_t*>(&kPlacesOfBits[bits]));
    hn::StoreU(hn::TableLookupBytes(hn::LoadU(eight, all + first), places), eight, out);
    out += std::popcount(bits);
  }
}

SkeletonReader::Cursor read_ordinary(const SkeletonReader& given, const Haystack& text,
                                     SkeletonReader::Cursor at, uint32_t until) {
  const SkeletonReader reader = given;  // a copy, which the stores below cannot alias
  const ByteLanes lanes;
  const BlockReader folded(text.bytes, text.size);
  const BlockReader written(text.words != nullptr ? text.words : text.bytes, text.size);
  auto [offset, place] = at.next;
  size_t count = at.count;
  uint64_t in_word_before = 0;
  for (;; offset += kLanes) {
    const ByteVector bytes = folded.block(offset);
    const uint64_t harmless_stops =
        bits_of(hn::Eq(bytes, hn::Set(lanes, '.'))) & bits_of(in_range(bytes, 0, '9')) >> 1;
    const uint64_t ordinary =
        (members(reader.ordinary, bytes) | harmless_stops) & first_lanes(until - offset);
    const uint64_t taken = ordinary & ~(ordinary + 1);
    const uint64_t kept = members(reader.in_skeleton, bytes) & taken;
    const uint64_t in_word = members(reader.in_word, written.block(offset));
    uint64_t starts =
        members(reader.may_start, bytes) & taken & ~(in_word & (in_word << 1 | in_word_before));

    write_kept(hn::Or(bytes, hn::Set(lanes, kCaseBit)), kept, reader.skeleton + place);
    // Writing a fixed number, needed or not, leaves no branch to mispredict in prose.
    SkeletonReader::Candidate* out = reader.candidates + count;
    count += std::popcount(starts);
    do {
#pragma GCC unroll 8
      for (size_t i = 0; i < SkeletonReader::kSlack; ++i) {
        *out++ = {offset + std::countr_zero(starts),
                  place + std::popcount(kept & (starts - 1) & ~starts)};
        starts &= starts - 1;
      }
    } while (starts != 0);
    place += std::popcount(kept);
    if (taken != first_lanes(kLanes) || offset + kLanes == until)
      return {{offset + std::popcount(taken), place}, count};
    in_word_before = in_word >> (kLanes - 1);
  }
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

// It writes an element to each array for every byte, and counts it only if it belongs there, so
// that there is no branch to mispredict.
SkeletonReader::Cursor read_ordinary_scalar(const SkeletonReader& reader, const Haystack& text,
                                            SkeletonReader::Cursor at, uint32_t until) {
  const uint8_t* const written = text.words != nullptr ? text.words : text.bytes;
  bool in_word_before = false;
  for (; at.next.offset < until; ++at.next.offset) {
    const uint8_t byte = text.bytes[at.next.offset];
    if (!reader.ordinary.has(byte)) break;
    const bool in_word = reader.in_word.has(written[at.next.offset]);
    const bool is_inside = std::exchange(in_word_before, in_word) && in_word;
    reader.candidates[at.count] = at.next;
    at.count += static_cast<size_t>(reader.may_start.has(byte)) & static_cast<size_t>(!is_inside);
    reader.skeleton[at.next.place] = byte | kCaseBit;
    at.next.place += reader.in_skeleton.has(byte) ? 1 : 0;
  }
  return at;
}

}  // namespace

SkeletonReader::Kernel SkeletonReader::kernel_for(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, read_ordinary, &read_ordinary_scalar);
}

}  // namespace ac
#endif

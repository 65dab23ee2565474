// Highway compiles this file once for each instruction set.
#include "core/text/plain_fold.h"

#include "core/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/text/plain_fold.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd/masks.h"

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

HWY_INLINE ByteVector lowered(ByteVector bytes, ByteVector case_bit) {
  return hn::Add(bytes, hn::IfThenElseZero(in_range(bytes, 'A', 'Z'), case_bit));
}

// Most text needs no more than this. Folds up to the first block that is not all ASCII.
HWY_INLINE size_t fold_ascii_blocks(const uint8_t* text, size_t size, ByteVector case_bit,
                                    uint8_t* folded, uint8_t* guide) {
  const ByteLanes lanes;
  size_t offset = 0;
  for (; offset < size; offset += kLanes) {
    const auto bytes = load_block(text, size, offset);
    if (!hn::AllFalse(lanes, hn::TestBit(bytes, hn::Set(lanes, 0x80)))) break;
    hn::StoreU(bytes, lanes, guide + offset);
    hn::StoreU(lowered(bytes, case_bit), lanes, folded + offset);
  }
  return offset;
}

size_t fold_plain(const PlainFold& fold, const uint8_t* text, size_t size, bool after_space,
                  uint8_t* folded, uint8_t* guide) {
  const ByteLanes lanes;
  const auto [lower_case, collapse_whitespace, pairs] = fold;
  const auto case_bit = hn::Set(lanes, lower_case ? 'a' - 'A' : 0);
  const auto space = hn::Set(lanes, ' ');
  const auto last_plain_byte = hn::Set(lanes, pairs == nullptr ? 0x7F : 0xBF);
  uint64_t space_before = after_space ? 1 : 0;
  // Stored again after each block, which overwrites its second byte if it straddles the two.
  uint16_t last_pair = 0;
  uint8_t* last_pair_place = reinterpret_cast<uint8_t*>(&last_pair);

  size_t offset = collapse_whitespace ? 0 : fold_ascii_blocks(text, size, case_bit, folded, guide);
  for (; offset < size; offset += kLanes) {
    const auto bytes = load_block(text, size, offset);
    auto result = lowered(bytes, case_bit);
    uint64_t stops = 0;
    if (collapse_whitespace) {
      result = hn::IfThenElse(in_range(bytes, '\t', '\r'), space, result);
      const uint64_t spaces = bits_of(hn::Eq(result, space));
      stops = spaces & (spaces << 1 | space_before);
      space_before = spaces >> (kLanes - 1);
    }
    hn::StoreU(bytes, lanes, guide + offset);
    hn::StoreU(result, lanes, folded + offset);

    uint64_t leads = bits_of(hn::Gt(bytes, last_plain_byte));
    if (pairs == nullptr) stops |= leads;
    stops &= first_lanes(size - offset);
    leads &= first_lanes(size - offset) & (stops - 1) & ~stops;
    store(last_pair_place, last_pair);
    for (; leads != 0; leads &= leads - 1) {
      const size_t place = offset + std::countr_zero(leads);
      last_pair = (*pairs)[CharTable::pair_index(text[place], text[HWY_MIN(place + 1, size - 1)])];
      if (last_pair == 0) return place;
      last_pair_place = folded + place;
      store(last_pair_place, last_pair);
    }
    if (stops != 0) return offset + std::countr_zero(stops);
  }
  return size;
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {
namespace {

size_t fold_plain_scalar(const PlainFold& fold, const uint8_t* text, size_t size, bool after_space,
                         uint8_t* folded, uint8_t* guide) {
  size_t offset = 0;
  for (; offset < size; ++offset) {
    const uint8_t byte = text[offset];
    const bool is_space = fold.collapse_whitespace && is_ascii_space(byte);
    if ((is_space && after_space) || (byte >= 0x80 && fold.pairs == nullptr)) break;
    after_space = is_space;
    guide[offset] = byte;
    if (byte >= 0xC0) {
      if (offset + 1 == size) break;
      const uint16_t pair = (*fold.pairs)[CharTable::pair_index(byte, text[offset + 1])];
      if (pair == 0) break;
      store(folded + offset++, pair);
      guide[offset] = text[offset];
    } else if (fold.lower_case && byte >= 'A' && byte <= 'Z') {
      folded[offset] = byte + ('a' - 'A');
    } else {
      folded[offset] = is_space ? ' ' : byte;
    }
  }
  return offset;
}

}  // namespace

PlainFoldKernel plain_fold_kernel(Simd simd) {
  return AC_CHOOSE_KERNEL(simd, fold_plain, &fold_plain_scalar);
}

}  // namespace ac
#endif

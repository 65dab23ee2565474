// Each keeps the offsets that pass a prefix filter, without a branch on any, and returns how many.
// They are inlined into each kernel, to use its instruction set.
#pragma once

#include <algorithm>

#include "core/format/filter.h"

namespace ac {

// Reads kWidestCoarse bytes at each offset.
[[gnu::always_inline]] inline size_t keep_coarse_prefixes(const PrefixFilter& filter,
                                                          const uint8_t* text, uint16_t* offsets,
                                                          size_t count) {
  if (!filter.exists()) return count;
  const uint32_t width = filter.shape().widths[0];
  const uint64_t mask = PrefixFilter::last_mask(width);
  size_t kept = 0;
  if (width <= 8) {
    for (size_t i = 0; i < count; ++i) {
      const uint16_t offset = offsets[kept] = offsets[i];
      kept += filter.test(PrefixFilter::term(load<uint64_t>(text + offset) & mask, 0));
    }
  } else {
    for (size_t i = 0; i < count; ++i) {
      const uint16_t offset = offsets[kept] = offsets[i];
      kept += filter.test(PrefixFilter::term(load<uint64_t>(text + offset), 0) +
                          PrefixFilter::term(load<uint64_t>(text + offset + 8) & mask, 1));
    }
  }
  return kept;
}

[[gnu::always_inline]] inline size_t keep_fine_prefixes(const PrefixFilter& filter,
                                                        const uint8_t* text, size_t readable,
                                                        uint16_t* offsets, size_t count) {
  if (!filter.exists() || readable < 8) return count;
  // Bytes past the end may be anything: no keyword there reaches them.
  const auto word_at = [&](size_t position) {
    const size_t start = std::min(position, readable - 8);
    return load<uint64_t>(text + start) >> (8 * (position - start) & 63);
  };
  size_t kept = 0;
  if (filter.fits_head()) {
    for (size_t i = 0; i < count; ++i) {
      const size_t offset = offsets[kept] = offsets[i];
      const Head head{word_at(offset), word_at(offset + 8)};
      uint32_t passes = 0;
#pragma GCC unroll 4
      for (size_t index = 0; index < PrefixFilter::kMaxWidths; ++index)
        passes |= filter.test(PrefixFilter::hash_of(head, filter.head_mask(index)));
      kept += passes;
    }
    return kept;
  }
  for (size_t i = 0; i < count; ++i) {
    const size_t offset = offsets[kept] = offsets[i];
    uint64_t whole_words = 0;
    size_t place = 0;
    uint64_t word = word_at(offset);
    uint32_t passes = 0;
#pragma GCC unroll 4
    for (size_t index = 0; index < PrefixFilter::kMaxWidths; ++index) {
      while (place < filter.last_word(index).place) {
        whole_words += PrefixFilter::term(word, place++);
        word = word_at(offset + 8 * place);
      }
      passes |=
          filter.test(whole_words + PrefixFilter::term(word & filter.last_word(index).mask, place));
    }
    kept += passes;
  }
  return kept;
}

}  // namespace ac

// The second stage of the filter. Inlined into each kernel, to use its instruction set.
#pragma once

#include "core/format/filter.h"

namespace ac {

template <size_t kWidthCount, bool kTwoWords>
[[gnu::always_inline]] inline size_t keep_known_prefixes_at(const PrefixFilter filter,
                                                            const uint8_t* text, uint16_t* offsets,
                                                            size_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < count; ++i) {
    const uint16_t offset = offsets[i];
    const auto first = load<uint64_t>(text + offset);
    const uint64_t second = kTwoWords ? load<uint64_t>(text + offset + 8) : 0;
    uint32_t passes = 0;
#pragma GCC unroll 3
    for (size_t width = 0; width < kWidthCount; ++width) {
      const PrefixFilter::Mask& mask = filter.masks[width];
      passes |= filter.test(PrefixFilter::hash(first & mask.first, second & mask.second));
    }
    offsets[kept] = offset;
    kept += passes;
  }
  return kept;
}

// Keeps the offsets that pass the prefix filter, without a branch on any. Returns how many.
[[gnu::always_inline]] inline size_t keep_known_prefixes(const PrefixFilter& filter,
                                                         const uint8_t* text, uint16_t* offsets,
                                                         size_t count) {
  if (count == 0) return 0;
  const bool two_words = filter.masks[filter.width_count - 1].second != 0;
  switch (filter.width_count) {
    case 1:
      return two_words ? keep_known_prefixes_at<1, true>(filter, text, offsets, count)
                       : keep_known_prefixes_at<1, false>(filter, text, offsets, count);
    case 2:
      return two_words ? keep_known_prefixes_at<2, true>(filter, text, offsets, count)
                       : keep_known_prefixes_at<2, false>(filter, text, offsets, count);
    default:
      return two_words ? keep_known_prefixes_at<3, true>(filter, text, offsets, count)
                       : keep_known_prefixes_at<3, false>(filter, text, offsets, count);
  }
}

}  // namespace ac

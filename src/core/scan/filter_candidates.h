// The prefix filter's step. It is inlined into each kernel, to use its instruction set.
#pragma once

#include "core/scan/hit.h"

namespace ac {

template <size_t kPieces>
[[gnu::always_inline]] inline size_t keep_known_prefixes(const Tables& tables, const Haystack& text,
                                                         const uint8_t* ruled_out,
                                                         uint16_t* candidates, size_t count) {
  const PrefixFilter filter = tables.plan().filter;
  const uint8_t* const words = tables.filter_words();
  const uint8_t* const rest = text.rest();
  size_t readable = count;
  while (readable > 0 && candidates[readable - 1] + 8 * kPieces > text.rest_size()) --readable;

  size_t kept = 0;
  const auto keep_if = [&](size_t begin, size_t end, auto passes) {
    for (size_t i = begin; i < end; ++i) {
      const size_t offset = candidates[kept] = candidates[i];
      kept += passes(offset);
    }
  };
  const auto is_known = [&](size_t offset) {
    uint64_t hash = 0;
    uint32_t known = 0;
#pragma GCC unroll 4
    for (size_t piece = 0; piece + 1 < kPieces; ++piece) {
      hash += PrefixFilter::hash_of(rest + offset, piece);
      if ((filter.early_ends >> piece & 1) != 0) known |= filter.test(words, hash);
    }
    hash += PrefixFilter::hash_of(rest + offset, kPieces - 1, filter.last_mask());
    return known | filter.test(words, hash);
  };
  const auto may_be_short = [&](size_t offset) {
    return (~ruled_out[offset] & filter.short_buckets) != 0 ? 1U : 0U;
  };
  if (filter.short_buckets == 0) {
    keep_if(0, readable, is_known);
  } else {
    keep_if(0, readable, [&](size_t offset) { return is_known(offset) | may_be_short(offset); });
  }
  const size_t shortest =
      filter.early_ends == 0 ? filter.width
                             : PrefixFilter::kPieceSize * (1 + std::countr_zero(filter.early_ends));
  keep_if(readable, count, [&](size_t offset) {
    return offset + shortest <= text.rest_size() ? 1U : may_be_short(offset);
  });
  return kept;
}

// Keeps the candidates that pass, without a branch on any, and returns how many.
[[gnu::always_inline]] inline size_t filter_candidates(const Tables& tables, const Haystack& text,
                                                       const uint8_t* ruled_out,
                                                       uint16_t* candidates, size_t count) {
  static_assert(PrefixFilter::kWidest == 4 * 8);
  switch (tables.plan().filter.piece_count()) {
    case 0:
      return count;
    case 1:
      return keep_known_prefixes<1>(tables, text, ruled_out, candidates, count);
    case 2:
      return keep_known_prefixes<2>(tables, text, ruled_out, candidates, count);
    case 3:
      return keep_known_prefixes<3>(tables, text, ruled_out, candidates, count);
    default:
      return keep_known_prefixes<4>(tables, text, ruled_out, candidates, count);
  }
}

}  // namespace ac

// Applies the prefix filter to a screen's candidates. It is inlined into each kernel, to use its
// instruction set.
#pragma once

#include "core/scan/hit.h"

namespace ac {

// Returns 1 if the filter may hold a keyword that `text` starts with, else 0. Reads kPieces whole
// pieces.
template <size_t kPieces>
[[gnu::always_inline]] inline uint32_t is_known_prefix(PrefixFilter filter, const uint8_t* words,
                                                       const uint8_t* text) {
  uint64_t hash = 0;
  uint32_t known = 0;
#pragma GCC unroll 4
  for (size_t piece = 0; piece + 1 < kPieces; ++piece) {
    hash += PrefixFilter::hash_of(text, piece);
    if ((filter.early_ends >> piece & 1) != 0) known |= filter.test(words, hash);
  }
  hash += PrefixFilter::hash_of(text, kPieces - 1, filter.last_mask());
  return known | filter.test(words, hash);
}

template <size_t kPieces>
[[gnu::always_inline]] inline size_t keep_known_prefixes(const Tables& tables, const Haystack& text,
                                                         const uint8_t* ruled_out,
                                                         uint16_t* candidates, size_t count) {
  const PrefixFilter filter = tables.plan().filter;
  const uint8_t* const words = tables.filter_words();
  const uint8_t* const rest = text.rest();
  const size_t rest_size = text.rest_size();
  size_t readable = count;
  while (readable > 0 && candidates[readable - 1] + PrefixFilter::kPieceSize * kPieces > rest_size)
    --readable;

  size_t kept = 0;
  size_t next = 0;
  for (; next < readable && filter.short_buckets == 0; ++next) {
    const size_t offset = candidates[kept] = candidates[next];
    kept += is_known_prefix<kPieces>(filter, words, rest + offset);
  }
  const auto may_be_short = [=](size_t offset) {
    return (~ruled_out[offset] & filter.short_buckets) != 0 ? 1U : 0U;
  };
  for (; next < readable; ++next) {
    const size_t offset = candidates[kept] = candidates[next];
    kept += is_known_prefix<kPieces>(filter, words, rest + offset) | may_be_short(offset);
  }
  const size_t shortest =
      filter.early_ends == 0 ? filter.width
                             : PrefixFilter::kPieceSize * (1 + std::countr_zero(filter.early_ends));
  for (; next < count; ++next) {
    const size_t offset = candidates[kept] = candidates[next];
    kept += offset + shortest <= rest_size ? 1U : may_be_short(offset);
  }
  return kept;
}

// Keeps the candidates that pass, without a branch on any, and returns how many.
[[gnu::always_inline]] inline size_t filter_candidates(const Tables& tables, const Haystack& text,
                                                       const uint8_t* ruled_out,
                                                       uint16_t* candidates, size_t count) {
  static_assert(PrefixFilter::kWidest == 4 * PrefixFilter::kPieceSize);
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

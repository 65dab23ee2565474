// The filters: they find the offsets where a keyword may start.
#pragma once

#include "core/scan/hit.h"
#include "core/simd/simd.h"

namespace ac {

// A kernel may write this many offsets past its result.
inline constexpr uint32_t kCandidateOverrun = 64;

// Each reads nothing outside the text. Candidates are offsets from text.from, ascending.
struct FilterKernels {
  // The nibble and coarse filters. Writes the candidates among `count` (at most kBatchSize)
  // offsets, and returns how many.
  size_t (*find)(const Tables& tables, const Haystack& text, size_t count, uint16_t* candidates);
  // The fine filter. Keeps some of `count` candidates, and returns how many.
  size_t (*refine)(const Tables& tables, const Haystack& text, size_t count, uint16_t* candidates);
};

FilterKernels filter_kernels(Simd simd);

}  // namespace ac

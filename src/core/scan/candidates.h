// The filters: they find the offsets where a keyword may start.
#pragma once

#include "core/scan/hit.h"
#include "core/simd.h"

namespace ac {

// A kernel may write this many offsets past its result.
inline constexpr uint32_t kCandidateOverrun = 64;

// Each reads no more than `readable` bytes of the text.
struct FilterKernels {
  // The nibble and coarse filters. Writes the candidates among `count` (at most kBatchSize)
  // offsets, ascending, and returns how many.
  size_t (*find)(const Tables& tables, const uint8_t* text, size_t readable, size_t count,
                 uint16_t* candidates);
  // The fine filter. Keeps some of `count` candidates, and returns how many.
  size_t (*refine)(const Tables& tables, const uint8_t* text, size_t readable, size_t count,
                   uint16_t* candidates);
};

FilterKernels filter_kernels(Simd simd);

}  // namespace ac

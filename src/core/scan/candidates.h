// The filter: finds the offsets where a keyword may start.
#pragma once

#include "core/scan/hit.h"
#include "core/simd.h"

namespace ac {

// A kernel may read this many bytes past its text, whatever they hold, and write as many offsets
// past its result.
inline constexpr uint32_t kFilterOverrun = 80;

// Writes the candidates among `count` (at most kBatchSize) offsets, ascending. Returns how many.
using CandidateKernel = size_t (*)(const Tables& tables, const uint8_t* text, size_t count,
                                   uint16_t* candidates);

CandidateKernel candidate_kernel(Simd simd);

}  // namespace ac

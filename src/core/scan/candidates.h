// Finds the offsets where a keyword may start: a screen, then the prefix filter if the list has
// one.
#pragma once

#include "core/scan/hit.h"
#include "core/simd/simd.h"

namespace ac {

// A kernel may write this many offsets past its result.
inline constexpr uint32_t kCandidateOverrun = 8;

struct Batch {
  uint32_t size;  // the offsets done
  uint32_t candidates;
};

// Looks at up to `count` offsets, at most kBatchReach, from text.from, and stops early rather than
// risk more than `room` candidates, which is a multiple of 32 up to kBatchSize. Writes them as
// distances from text.from, ascending. Reads nothing outside the text.
using CandidateKernel = Batch (*)(const Tables& tables, const Haystack& text, uint32_t count,
                                  uint32_t room, uint16_t* candidates);

// By ScreenKind.
using CandidateKernels = std::array<CandidateKernel, 3>;

CandidateKernels candidate_kernels(Simd simd);

}  // namespace ac

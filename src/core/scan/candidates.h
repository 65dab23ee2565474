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

struct ScanSettings {
  Simd simd = best_simd();
  // Off leaves everything to the failure-link scan, to test and measure it.
  bool filter = true;
  // If set, it runs the register screen whatever the CPU, to test that.
  CandidateKernel register_kernel = nullptr;
};

class CandidateFinder {
 public:
  explicit CandidateFinder(const ScanSettings& settings);

  // As a CandidateKernel.
  Batch find(const Tables& tables, const Haystack& text, uint32_t count, uint32_t room,
             uint16_t* candidates) const {
    const ScanPlan& plan = tables.plan();
    const CandidateKernel kernel = registers_ != nullptr && plan.registers.exists()
                                       ? registers_
                                       : by_screen_[static_cast<size_t>(plan.screen)];
    return kernel(tables, text, count, room, candidates);
  }

  using ByScreen = std::array<CandidateKernel, 4>;

 private:
  ByScreen by_screen_;
  CandidateKernel registers_;
};

// The register screen's kernel, for Simd::kAvx512 alone, and its scalar twin.
#if defined(__x86_64__)
Batch find_by_registers(const Tables& tables, const Haystack& text, uint32_t count, uint32_t room,
                        uint16_t* candidates);
#endif
Batch find_by_registers_scalar(const Tables& tables, const Haystack& text, uint32_t count,
                               uint32_t room, uint16_t* candidates);

}  // namespace ac

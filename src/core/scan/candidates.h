// Finds the offsets where a keyword may start: a screen, then the prefix filter if the list has
// one.
#pragma once

#include "core/scan/hit.h"
#include "core/simd/simd.h"
#include "core/text/simple_fold.h"

namespace ac {

// A kernel may write this many offsets past its result.
inline constexpr uint32_t kCandidateOverrun = 64;
// Given this much room, a kernel stops soon after the first candidate.
inline constexpr uint32_t kLeastRoom = 32;

struct Batch {
  uint32_t size;  // the offsets done
  uint32_t candidates;
};

// Looks at up to `count` offsets, at most kBatchReach, from text.from, and stops early rather than
// risk more than `room` candidates, which is a multiple of 32 up to kBatchSize. Writes them as
// distances from text.from, ascending. Reads nothing outside the text.
using CandidateKernel = Batch (*)(const Tables& tables, const Haystack& text, uint32_t count,
                                  uint32_t room, uint16_t* candidates);

// The kernels that take the place of others on a CPU with AVX-512.
struct WideScreens {
  CandidateKernel bytes;
  CandidateKernel nibbles;
  std::array<CandidateKernel, RegisterScreen::kMostHashes> registers;  // by hashes, from 1
};
#if defined(__x86_64__)
const WideScreens& avx512_screens();
#endif
// Returns scalar kernels that give the same candidates as those.
const WideScreens& scalar_wide_screens();

struct ScanSettings {
  Simd simd = best_simd();
  // Turning this off leaves everything to the failure-link scan, to test and measure that.
  bool filter = true;
  // Tests set these to run the AVX-512 code, emulated, on any CPU.
  const WideScreens* wide_screens = nullptr;
  SimpleFoldKernel wide_fold = nullptr;
};

// Chooses the kernel for a list's screen on this CPU.
class CandidateFinder {
 public:
  explicit CandidateFinder(const ScanSettings& settings);

  // Runs that CandidateKernel.
  Batch find(const Tables& tables, const Haystack& text, uint32_t count, uint32_t room,
             uint16_t* candidates) const {
    const ScanPlan& plan = tables.plan();
    return kernels_[plan.registers.hashes][static_cast<size_t>(plan.screen)](tables, text, count,
                                                                             room, candidates);
  }

  using ByScreen = std::array<CandidateKernel, 4>;

 private:
  // By the number of the register screen's hashes, which is 0 if there is none, then by ScreenKind.
  std::array<ByScreen, RegisterScreen::kMostHashes + 1> kernels_;
};

}  // namespace ac

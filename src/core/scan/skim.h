// Passes over ASCII text in which no keyword starts, so that it need not be folded.
#pragma once

#include "core/format/tables.h"
#include "core/simd/simd.h"

namespace ac {

// Whether a match starts at an offset is known once this many bytes from there have passed: those
// that the screen looks at, and the next, which could be a mark.
inline constexpr size_t kSkimReach = NibbleScreen::kReach + 1;

// How many bytes from the start of `text` are ASCII and ruled out by plan.first_words. It may count
// fewer, and the scalar one counts none. Reads nothing outside the text.
using SkimKernel = size_t (*)(const ScanPlan& plan, std::string_view text);

SkimKernel skim_kernel(Simd simd);

}  // namespace ac

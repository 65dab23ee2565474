// Finds where a blind screen may misread text that is not folded.
#pragma once

#include "core/automaton/automaton.h"
#include "core/scan/hit.h"
#include "core/simd/simd.h"

namespace ac {

// Whether a character of valid UTF-8 is known by its first two bytes to be a unit of its own that
// folds to itself: the common Han. Or to that or its small letter: А to я.
inline bool is_plain_han(const BlockFolds& folds, uint8_t lead) {
  return folds.has_plain_cjk && lead >= 0xE4 && lead <= 0xE9;
}
inline bool is_plain_cyrillic(const BlockFolds& folds, uint8_t lead, uint8_t second) {
  return folds.has_plain_cyrillic && lead == (second < 0x90 ? 0xD1 : 0xD0);
}

// Looks at up to kBatchReach offsets from text.from. Writes the distances from there of the
// characters that the screen may not take for their folds, and of the second byte of each run of
// white space that passes the plan's filter, and returns how many. It may list others.
// Unless `is_utf8`, it lists every byte beyond ASCII. Reads nothing outside the text.
using DoubtKernel = size_t (*)(const Automaton& automaton, const Haystack& text, size_t count,
                               bool is_utf8, uint16_t* doubts);

DoubtKernel doubt_kernel(Simd simd);

}  // namespace ac

#pragma once

#include <span>

#include "core/scan/hit.h"
#include "core/simd/simd.h"

namespace ac {

// Does what TrieWalker::walk() does, through the prefix index. The tables must have one, and the
// text at least Head::kSize bytes.
using LookUpKernel = size_t (*)(const Tables& tables, const Haystack& text,
                                std::span<const uint16_t> candidates, size_t budget, Hit* hits);

// Null without vectors.
LookUpKernel look_up_kernel(Simd simd);

}  // namespace ac

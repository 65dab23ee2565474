// This folder holds what the vector kernels share. A kernel is the inner loop of a screen or of
// folding. Each has a scalar version, which defines its results, and one for each instruction set.
// A search chooses among them once, at run time, so one build runs on every CPU.
//
// The AVX2 and NEON versions have one source, written with Highway, which compiles a file again for
// each target: see targets.h, masks.h and blocks.h. For example, simple_fold.cpp defines
// fold_simple(), and AC_CHOOSE_KERNEL(simd, fold_simple, &fold_simple_scalar) returns the right
// build of it. The AVX-512 kernels work differently, and use intrinsics: see avx512.h.
//
// No kernel reads past the end of its text, which may be the end of a page.
#pragma once

#include <cstdint>

namespace ac {

// kAvx512 has its own fold and screens, and runs kAvx2's kernel for the gram screen.
enum class Simd : uint8_t { kOff, kNeon, kAvx2, kAvx512 };

bool is_supported(Simd simd);
Simd best_simd();
const char* name_of(Simd simd);

}  // namespace ac

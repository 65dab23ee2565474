#pragma once

#include <cstddef>

#include "core/simd/simd.h"

namespace ac::pg {

void define_settings();

size_t max_compile_memory();
size_t cache_size();
size_t shared_cache_size();
Simd chosen_simd();

}  // namespace ac::pg

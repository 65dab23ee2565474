// Only the functions with the attribute use AVX-512. A compiler flag would also reach the inline
// functions of the headers, whose copies from here the linker could give to every CPU.
#if defined(__x86_64__)
#include <immintrin.h>

#define AC_AVX512 [[gnu::target(AC_AVX512_TARGET)]]
#include "core/scan/avx512_screens.h"

namespace ac {

Batch find_by_registers(const Tables& tables, const Haystack& text, uint32_t count, uint32_t room,
                        uint16_t* candidates) {
  return run_register_screen(tables, text, count, room, candidates);
}

}  // namespace ac
#endif

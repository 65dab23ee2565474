#if defined(__x86_64__)
#include "core/text/avx512_fold.h"

namespace ac {

SimpleFoldKernel avx512_fold_kernel() { return &fold_simple_wide<Simd::kAvx2>; }

}  // namespace ac
#endif

#if defined(__x86_64__)
#include "core/scan/avx512_screens.h"

namespace ac {

const WideScreens& avx512_screens() { return kWideScreens; }

}  // namespace ac
#endif

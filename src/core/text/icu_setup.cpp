#include "core/text/icu_setup.h"

#include <unicode/uchar.h>
#include <unicode/unorm2.h>

#include <cstdlib>

namespace ac {

bool has_room_for_setup() noexcept {
  // Far more than ICU takes, since malloc may grow its heap by a megabyte at a time.
  constexpr size_t kRoom = size_t{2} << 20;
  // Volatile, or the compiler would drop the pair.
  void* volatile room = std::malloc(kRoom);
  const bool found = room != nullptr;
  std::free(room);
  return found;
}

bool set_up_icu() noexcept {
  constexpr UChar32 kGrinningFace = 0x1F600;
  UErrorCode status = U_ZERO_ERROR;
  unorm2_getNFDInstance(&status);
  unorm2_getNFKDInstance(&status);
  return U_SUCCESS(status) != 0 && u_hasBinaryProperty(kGrinningFace, UCHAR_EMOJI) != 0;
}

}  // namespace ac

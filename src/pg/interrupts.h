#pragma once

#include "pg/api.h"

namespace ac::pg {

// A background worker sets this, to notice during long work that it should give way. It is called
// often, may do all that CHECK_FOR_INTERRUPTS() does, and is null in any other process.
inline void (*interrupt_hook)() = nullptr;

inline void check_for_interrupts() {
  CHECK_FOR_INTERRUPTS();
  if (interrupt_hook != nullptr) interrupt_hook();
}

}  // namespace ac::pg

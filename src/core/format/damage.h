#pragma once

#include "core/base/error.h"

namespace ac {

// Rejects a stored value unless `sound`. `problem` completes "automaton is damaged: ".
inline void require_sound(bool sound, const char* problem) {
  if (!sound) [[unlikely]]
    throw Error(Fault::kDamaged, "automaton is damaged: %s", problem);
}

}  // namespace ac

#pragma once

#include <functional>

#include "core/automaton/edits.h"

namespace ac {

// Writes what a fresh compile of the edited list gives, to the memory that `allocate` has for it.
void recompile(Host& host, const Edits& edits, size_t memory_budget,
               const std::function<uint8_t*(size_t)>& allocate);

}  // namespace ac

#pragma once

#include "pg/calls/compile_arguments.h"

namespace ac::pg {

// Warnings about an entry are meant for its author, so a compile on behalf of a search hides them.
enum class Warnings : uint8_t { kShown, kHidden };

// Returns a new automaton in the current memory context. Call it outside call_core().
varlena* compile(CompileArguments given, Warnings warnings = Warnings::kShown);

}  // namespace ac::pg

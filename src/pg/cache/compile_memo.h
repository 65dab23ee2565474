#pragma once

#include <span>

#include "pg/api.h"

namespace ac::pg {

enum class Passing : uint8_t { kBoolean, kVarlena };

// Returns compile(fcinfo), or what it gave for the very same arguments earlier in this statement.
// This serves the calls that the planner cannot lift out of a row loop: lists in a joined table,
// PL/pgSQL loops, row triggers. The result lasts as long as the current memory context.
varlena* compile_unless_known(FunctionCallInfo fcinfo, std::span<const Passing> arguments,
                              varlena* (*compile)(FunctionCallInfo));

}  // namespace ac::pg

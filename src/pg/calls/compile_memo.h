// This folder holds what one call in a query keeps from row to row, in its fn_extra.
//
// PostgreSQL calls a function for every row unless all its arguments are constants. In
// ac_contains(body, ac_compile($1)), that would compile the list once per row. So the compile call
// remembers its result (this header), which it can return at once because fixed_arguments.h proves
// that $1 cannot change. An argument that might change is compared with the last one, and then
// with earlier ones (known_calls.h). The search call likewise keeps its automaton and its buffers
// (call_site.h).
//
// The compile itself is in compile.h. It takes SQL arguments (compile_arguments.h) or a JSON object
// of options (json_options.h).
#pragma once

#include <span>

#include "pg/api.h"

namespace ac::pg {

enum class Passing : uint8_t { kBoolean, kVarlena };

// Returns compile(fcinfo), or what it gave for the very same arguments earlier in this statement.
// The result must not be changed or freed. This function uses the call's fn_extra.
varlena* compile_unless_known(FunctionCallInfo fcinfo, std::span<const Passing> arguments,
                              varlena* (*compile)(FunctionCallInfo));

}  // namespace ac::pg

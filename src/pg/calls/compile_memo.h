#pragma once

#include <span>

#include "pg/api.h"

namespace ac::pg {

enum class Passing : uint8_t { kBoolean, kVarlena };

// Returns compile(fcinfo), or what it gave for the very same arguments earlier in this statement.
// The result must not be changed or freed. Takes the call's fn_extra.
varlena* compile_unless_known(FunctionCallInfo fcinfo, std::span<const Passing> arguments,
                              varlena* (*compile)(FunctionCallInfo));

}  // namespace ac::pg

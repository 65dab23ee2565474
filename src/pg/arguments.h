// Arguments that must not be NULL. Each raises 22023 for a bad one.
#pragma once

#include "core/match/mode.h"
#include "pg/api.h"

namespace ac::pg {

Mode mode_argument(FunctionCallInfo fcinfo, int index);
bool bool_argument(FunctionCallInfo fcinfo, int index, const char* name);
std::string_view text_argument(FunctionCallInfo fcinfo, int index, const char* name);

}  // namespace ac::pg

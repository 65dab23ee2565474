#pragma once

#include "core/match/mode.h"
#include "pg/api.h"

extern "C" {
#include "nodes/primnodes.h"
}

namespace ac::pg {

// Returns the expressions that a function call was written with, or NIL for any other node or null.
const List* arguments_of(const Node* call);
// Returns the expression under any casts that leave its bytes as they are.
Node* without_relabeling(Node* expression);

// These read arguments that must not be NULL. Each raises 22023 for a bad one.
void require_argument(FunctionCallInfo fcinfo, int index, const char* name);
Mode mode_argument(FunctionCallInfo fcinfo, int index);
bool bool_argument(FunctionCallInfo fcinfo, int index, const char* name);
std::string_view text_argument(FunctionCallInfo fcinfo, int index, const char* name);

}  // namespace ac::pg

// Which arguments of a call provably keep one value for as long as its call site lives.
#pragma once

#include "pg/api.h"

namespace ac::pg {

// From _PG_init. A statement that started before it has only constants for fixed arguments.
void start_watching_statements();

// For a call site's first row: it may walk the statement's plan.
bool is_fixed_argument(FunctionCallInfo fcinfo, int index);

}  // namespace ac::pg

// Numbers that tell one call in a query from every other that this backend has seen.
#pragma once

#include "pg/api.h"

namespace ac::pg {

uint64 new_call_serial();
// The same each time a plan runs again, as in a PL/pgSQL loop. `call` is a node of the plan.
uint64 serial_of_call(void* call);

}  // namespace ac::pg

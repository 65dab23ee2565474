#pragma once

#include "pg/lists/list_version.h"

namespace ac::pg {

// Returns an automaton of the rows that row security lets the current role see. It lasts as long as
// `context`. A policy can depend on anything, so every call runs a query, and neither the stored
// base nor the log is used. Only the compile is saved, when the same role gets the same rows again.
Datum open_visible_rows(const OpenList& list, MemoryContext context);

}  // namespace ac::pg

#pragma once

#include "pg/api.h"

namespace ac::pg {

// This is what a list's triggers do. It checks each new row and appends the change to the log. A
// bulk statement then compacts the list. A smaller one at most requests a worker, at commit.
void note_edit(FunctionCallInfo fcinfo);

}  // namespace ac::pg

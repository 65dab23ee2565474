// What a list's triggers do: check each new row, and append the change to the log.
#pragma once

#include "pg/api.h"

namespace ac::pg {

void note_edit(FunctionCallInfo fcinfo);

}  // namespace ac::pg

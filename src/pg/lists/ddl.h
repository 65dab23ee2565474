#pragma once

#include "pg/api.h"

namespace ac::pg {

// This is what the extension's event trigger does at the end of a DDL command. It makes a list
// follow a renamed column, compiles one whose table was rewritten, and warns of one that was left
// unusable. It also takes back any SELECT that is granted on ac_list_cache. No search depends on
// it for a right answer.
void note_ddl(FunctionCallInfo fcinfo);

}  // namespace ac::pg

// The options of ac_compile_with and ac_create_list, which come as one JSON object.
#pragma once

#include "pg/calls/compile_arguments.h"

namespace ac::pg {

// Returns the syntax and options for `kind` (words, exact or rules), with no entries yet. An option
// that is left out has the default of that kind's compile function. Raises 22023 for a bad kind,
// option or value. Call it outside call_core().
CompileArguments read_json_options(std::string_view kind, Jsonb* json);

}  // namespace ac::pg

#pragma once

#include "pg/api.h"

namespace ac::pg {

// Reads an integer argument that must be neither NULL nor negative. Raises 22023 for a bad one.
inline size_t count_argument(FunctionCallInfo fcinfo, int index, const char* name) {
  if (PG_ARGISNULL(index) || PG_GETARG_INT32(index) < 0) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must not be %s", name, PG_ARGISNULL(index) ? "null" : "negative"));
  }
  return PG_GETARG_INT32(index);
}

}  // namespace ac::pg

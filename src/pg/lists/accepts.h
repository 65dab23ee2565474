#pragma once

#include "pg/api.h"

namespace ac::pg {

// Runs `work`. If that raises an error about its input, returns the error, and otherwise null. The
// work must hold nothing but memory, since there is no subtransaction to clean up after it.
template <class Work>
ErrorData* input_error_of(Work work) {
  MemoryContext context = CurrentMemoryContext;
  ErrorData* volatile error = nullptr;
  PG_TRY();
  work();
  PG_CATCH();
  const int category = ERRCODE_TO_CATEGORY(geterrcode());
  if (category != ERRCODE_DATA_EXCEPTION && category != ERRCODE_PROGRAM_LIMIT_EXCEEDED &&
      geterrcode() != ERRCODE_SYNTAX_ERROR) {
    PG_RE_THROW();
  }
  MemoryContextSwitchTo(context);
  error = CopyErrorData();
  FlushErrorState();
  PG_END_TRY();
  return error;
}

template <class Work>
bool accepts(Work work) {
  return input_error_of(work) == nullptr;
}

}  // namespace ac::pg

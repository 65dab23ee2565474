#pragma once

#include "pg/api.h"

namespace ac::pg {

// False if `work` raises an error about its input. It must hold nothing but memory, since there is
// no subtransaction to clean up after it.
template <class Work>
bool accepts(Work work) {
  MemoryContext context = CurrentMemoryContext;
  volatile bool has_failed = false;
  PG_TRY();
  work();
  PG_CATCH();
  const int category = ERRCODE_TO_CATEGORY(geterrcode());
  if (category != ERRCODE_DATA_EXCEPTION && category != ERRCODE_PROGRAM_LIMIT_EXCEEDED &&
      geterrcode() != ERRCODE_SYNTAX_ERROR) {
    PG_RE_THROW();
  }
  MemoryContextSwitchTo(context);
  FlushErrorState();
  has_failed = true;
  PG_END_TRY();
  return !has_failed;
}

}  // namespace ac::pg

// Compiling a new base from the table, in place of the old one and the edits.
#pragma once

#include "pg/lists/list_compiler.h"

namespace ac::pg {

// Has this transaction look, just before it commits, whether the list is due a fold. By then its
// triggers have all fired, and it reads nothing more, so the fold can use the latest snapshot at
// any isolation level. It gives way to any lock, and a failure goes only to the server's log.
void fold_at_commit(const Installation& installation, Oid table);

// Compiles the list, raising if that fails. The result is stored now if this transaction's later
// statements will see all that it was compiled from; otherwise there is a fold at commit.
void fold_now(const Installation& installation, Relation table, ListCompiler::Warnings warnings);

// Removes what is stored for tables that are no longer lists.
void forget_dropped_lists(const Installation& installation);

}  // namespace ac::pg

// A list is a table of keywords that can be searched with while people edit it. This folder keeps
// a compiled automaton in step with such a table. The table is the truth, and all else is a cache:
// a search gives what a fresh compile of the rows that its snapshot sees would give, or an error.
//
// The cache (list_store.h) has, for each list, a compiled *base* and a *log* of the edits since.
// Both are heap rows, so MVCC gives each snapshot the base and the edits that belong together.
//
//   - An edit fires a trigger (editing.h), which checks the new row and appends it to the log.
//   - A search starts here. It gets the base, the ids to hide in it, and a small automaton of what
//     was added (list_version.h). The core searches the two side by side.
//   - When the log has grown long, a background worker (worker.cpp) *compacts* the list: it
//     compiles a new base, and deletes the edits that this includes (compaction.h).
//
// Say the base has {1: cat, 2: dog}, and someone changes row 2 to "elk". The log gets "removed
// 2: dog, added 2: elk". Snapshots that see this search the base with id 2 hidden, and {2: elk}.
// Older snapshots do not see the log row, and search the base alone.
//
// Some changes are not logged row by row. A bulk statement or an edited exception leaves a *marker*
// in the log, and DDL that rewrites the table or disables the triggers changes its *signature*
// (definition.h). Until the next compaction, a search then reads the table and compares it with
// the base. A role to which row security applies always reads the table (row_security.h).
//
// Everything in this folder is for use outside call_core(). Nothing in it changes role.
#pragma once

#include "pg/api.h"

namespace ac::pg {

// Returns the automaton for the table's rows in the active snapshot, after checking privileges. It
// is either a stored automaton or the expanded object of edited_list.h. It uses the call's
// fn_extra.
Datum list_for_call(FmgrInfo* call, Oid table);

}  // namespace ac::pg

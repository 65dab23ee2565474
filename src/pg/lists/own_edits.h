// A search can run in the middle of a statement that edits its list, from a trigger or a function.
#pragma once

#include "pg/api.h"

extern "C" {
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// Whether this transaction may have changed rows of the table whose triggers have yet to fire, so
// that the log lacks them. All processes of a parallel query give the same answer.
bool may_have_queued_edits(Relation table);

// While this stays the same, so do the rows of the table that a search sees, and its right to.
struct Moment {
  static Moment of(Oid table, Snapshot snapshot);
  // For whoever reads the table and keeps a moment. A statement that is changing the table goes on
  // under its old command id, so the next snapshot could look the same and see more.
  static void set_apart_from_next(Relation table);
  bool operator==(const Moment&) const = default;

  Oid table;
  Oid role;
  uint64 epoch;
  uint64 rollbacks;
  CommandId command;
  // Of the transactions before `xmax`, fewer are running in a later snapshot, and no others.
  TransactionId xmin;
  TransactionId xmax;
  uint32 running;
  int32 running_subtransactions;
  // Only in a parallel query, which cannot use up a command id; otherwise -1.
  int64 rows_changed;
};

}  // namespace ac::pg

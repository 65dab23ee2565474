// What the current transaction has done to lists. A search can run between its edits, or in the
// middle of a statement that edits, from a trigger or a function.
#pragma once

#include "pg/lists/growing.h"
#include "pg/lists/installation.h"

extern "C" {
#include "storage/itemptr.h"
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// The record for one list. It lasts until the transaction ends. Parallel workers have none.
struct OwnEdits {
  // A row that this transaction added to the log. The index cannot tell its new rows from its
  // earlier ones, so without these each search would read them all.
  struct Row {
    ItemPointerData place;
    SubTransactionId subtransaction;
    // No two rows of a backend have the same serial number.
    uint64 serial;
  };

  struct Truncation {
    CommandId command;
    SubTransactionId subtransaction;
  };

  // Returns null if this transaction has not touched the list.
  static OwnEdits* find(Oid table);
  static OwnEdits& of(const Installation& installation, Oid table);

  void add_row(ItemPointerData place, CommandId command);
  void add_truncation(CommandId command);
  // True if the snapshot sees every one of `rows`.
  bool are_all_seen_by(Snapshot snapshot) const {
    return rows.empty() || last_command < snapshot->curcid;
  }

  Oid function;
  Oid table;
  // Those of a subtransaction are removed when it rolls back.
  Growing<Row> rows{};
  CommandId last_command = 0;
  uint64 triggers_fired = 0;

  size_t rows_changed = 0;
  Growing<Truncation> truncations{};
  // The base that this transaction stored includes all its commands before this one.
  CommandId compacted_before = 0;
  // A bulk statement compiles the list once this many more rows have changed.
  int64 rows_until_compile = 0;
  // The list is due for compaction after this many more edits. It is empty until the log is read.
  std::optional<int64> edits_until_due{};
  // If this is set, a worker is requested when the transaction commits or prepares.
  bool needs_worker = false;
};

// True if this transaction truncated the table after taking the snapshot. A table that is new in
// the transaction, or was truncated in it before, keeps its file, so the catalog does not show it.
bool is_truncated_after(Oid table, Snapshot snapshot);

// True if this transaction may have changed rows of the table whose triggers have yet to fire, so
// that the log lacks them. All processes of a parallel query give the same answer. `triggers` is
// that part of the list's signature.
bool may_have_queued_edits(Relation table, uint64 triggers);

// While this stays the same, so do the rows of the table that a search sees, and its right to them.
struct Moment {
  static Moment of(Oid table, Snapshot snapshot, Oid role);
  // Uses up the command id, as whoever reads the table and keeps a moment must. A statement that is
  // changing the table goes on under its old command id, so the next snapshot could look the same
  // and see more.
  static void set_apart_from_next(Relation table);
  bool operator==(const Moment&) const = default;

  Oid table;
  Oid role;
  uint64 epoch;
  uint64 rollbacks;
  CommandId command;
  // Counts are enough: of the transactions before `xmax`, a later snapshot can only have fewer.
  TransactionId xmin;
  TransactionId xmax;
  uint32 running;
  int32 running_subtransactions;
  // This is -1 except in a parallel query, which cannot use up a command id.
  int64 rows_changed;
};

}  // namespace ac::pg

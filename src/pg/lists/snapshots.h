// What a snapshot sees, in the terms that lists need.
#pragma once

#include "pg/lists/growing.h"

extern "C" {
#include "access/htup.h"
#include "access/skey.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// The transactions that had not ended when a snapshot was taken, by their 64-bit ids. They are
// called open here. Only they can have written what a later snapshot sees and that one did not.
// One long transaction adds a single id, whereas it would hold the snapshot's xmin back.
struct OpenTransactions {
  // The current transaction is among them.
  static OpenTransactions of(Snapshot snapshot);

  // Returns the lowest open id that is not below `from`.
  uint64 first_from(uint64 from) const;
  bool contains(uint64 id) const { return first_from(id) == id; }
  // True if this snapshot sees all that other transactions had committed in the other one.
  bool is_no_earlier_than(const OpenTransactions& other) const;

  // Every id from this one on is open, and so are those in `running`, which ascend.
  uint64 next = 0;
  Growing<uint64> running;
};

// Returns 0 if the current transaction has written nothing.
uint64 own_transaction();

// Returns the catalog row with these keys as `snapshot` sees it, or null. `cache` is a SysCache
// with one or two keys, and the other arguments describe its index.
HeapTuple catalog_row_seen(Snapshot snapshot, int cache, Oid catalog, Oid index,
                           std::span<ScanKeyData> keys);

// Returns the relation's file as `snapshot` sees the catalog, or InvalidOid. A null snapshot stands
// for the present. TRUNCATE and most rewrites are not MVCC-safe: to a snapshot that sees an earlier
// file, the present one looks empty, or shows rows that it should not.
Oid storage_seen(Oid relation, Snapshot snapshot);

// Each of these makes a snapshot active, and the caller pops it. They work at any isolation level.
// This one sees all that is committed, and this transaction's commands before `command`. It also
// works in a parallel query.
Snapshot push_fresh_snapshot(CommandId command);
// This one sees all that is committed, and all that this transaction has done.
Snapshot push_latest_snapshot();

}  // namespace ac::pg

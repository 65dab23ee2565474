// Reading rows with no query, so with no operator, cast or search_path of anyone's.
#pragma once

#include <span>

#include "pg/api.h"

extern "C" {
#include "access/genam.h"
#include "executor/tuptable.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// Goes through the rows that any snapshot may still see. It takes no predicate lock and reports no
// conflict, so keeping a list cannot make a serializable transaction fail.
class RowScan {
 public:
  // Of the whole table, unless there is an index.
  RowScan(Relation table, Snapshot snapshot, Oid index = InvalidOid,
          std::span<ScanKeyData> keys = {});
  RowScan(const RowScan&) = delete;

  // Both end the scan when they give false.
  bool next();
  bool next_visible();
  // For a scan that is left before its end.
  void end();

  bool is_visible() const;
  HeapTuple tuple() const { return tuple_; }
  TupleTableSlot* slot() const;

 private:
  Snapshot snapshot_;
  SnapshotData any_living_{};
  SysScanDesc scan_;
  HeapTuple tuple_ = nullptr;
};

// One version of one row. A place is used again, but not by the same writer.
struct RowVersion {
  static RowVersion of(HeapTuple tuple);
  bool operator==(const RowVersion&) const = default;

  TransactionId writer;
  uint32 block;
  uint32 line;
};

// All transactions before this one had ended when the snapshot was taken.
uint64 horizon_of(Snapshot snapshot);

// Makes active a snapshot of all that is committed and all that this transaction has done, at any
// isolation level. The caller pops it.
Snapshot push_latest_snapshot();

}  // namespace ac::pg

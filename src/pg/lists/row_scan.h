#pragma once

#include <span>

#include "pg/api.h"

extern "C" {
#include "access/genam.h"
#include "executor/tuptable.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// Reads a table with no query, so that no operator, cast or search_path of a user's takes part. It
// goes through the rows that any snapshot may still see. It takes no predicate lock and reports no
// conflict, so keeping a list up to date cannot make a serializable transaction fail.
class RowScan {
 public:
  RowScan(Relation table, Snapshot snapshot);
  // Returns rows in the order of a B-tree.
  RowScan(Relation table, Snapshot snapshot, Relation index, std::span<ScanKeyData> keys,
          ScanDirection direction = ForwardScanDirection);
  RowScan(const RowScan&) = delete;

  // Both end the scan when they return false. Otherwise the caller must call end().
  bool next();
  bool next_visible();
  void end();

  bool is_visible() const { return is_visible_to(snapshot_); }
  bool is_visible_to(Snapshot snapshot) const;
  HeapTuple tuple() const { return tuple_; }
  TupleTableSlot* slot() const;

 private:
  Snapshot snapshot_;
  SnapshotData any_living_{};
  SysScanDesc scan_;
  ScanDirection direction_ = ForwardScanDirection;
  HeapTuple tuple_ = nullptr;
};

// Identifies one version of one row. A place is used again, but not by the same writer.
struct RowVersion {
  static RowVersion of(HeapTuple tuple);
  bool operator==(const RowVersion&) const = default;

  TransactionId writer;
  uint32 block;
  uint32 line;
};

}  // namespace ac::pg

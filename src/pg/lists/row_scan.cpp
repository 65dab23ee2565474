#include "pg/lists/row_scan.h"

extern "C" {
#include "access/htup_details.h"
#include "access/relscan.h"
#include "access/tableam.h"
#include "access/transam.h"
#include "access/xact.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {

RowScan::RowScan(Relation table, Snapshot snapshot, Oid index, std::span<ScanKeyData> keys)
    : snapshot_(snapshot) {
  InitNonVacuumableSnapshot(any_living_, GlobalVisTestFor(table));
  scan_ = systable_beginscan(table, index, OidIsValid(index), &any_living_,
                             static_cast<int>(keys.size()), keys.data());
}

bool RowScan::next() {
  CHECK_FOR_INTERRUPTS();
  tuple_ = systable_getnext(scan_);
  if (tuple_ == nullptr) end();
  return tuple_ != nullptr;
}

bool RowScan::next_visible() {
  while (next()) {
    if (is_visible()) return true;
  }
  return false;
}

void RowScan::end() { systable_endscan(scan_); }

bool RowScan::is_visible() const {
  return table_tuple_satisfies_snapshot(scan_->heap_rel, scan_->slot, snapshot_);
}

TupleTableSlot* RowScan::slot() const { return scan_->slot; }

RowVersion RowVersion::of(HeapTuple tuple) {
  return {HeapTupleHeaderGetRawXmin(tuple->t_data), ItemPointerGetBlockNumber(&tuple->t_self),
          ItemPointerGetOffsetNumber(&tuple->t_self)};
}

uint64 horizon_of(Snapshot snapshot) {
  const uint64 next = U64FromFullTransactionId(ReadNextFullTransactionId());
  return next - static_cast<TransactionId>(next - snapshot->xmin);
}

Snapshot push_latest_snapshot() {
  CommandCounterIncrement();
  PushCopiedSnapshot(GetLatestSnapshot());
  return GetActiveSnapshot();
}

}  // namespace ac::pg

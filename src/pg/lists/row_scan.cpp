#include "pg/lists/row_scan.h"

#include "pg/interrupts.h"

extern "C" {
#include "access/htup_details.h"
#include "access/relscan.h"
#include "access/tableam.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {

RowScan::RowScan(Relation table, Snapshot snapshot) : snapshot_(snapshot) {
  InitNonVacuumableSnapshot(any_living_, GlobalVisTestFor(table));
  scan_ = systable_beginscan(table, InvalidOid, false, &any_living_, 0, nullptr);
}

RowScan::RowScan(Relation table, Snapshot snapshot, Relation index, std::span<ScanKeyData> keys,
                 ScanDirection direction)
    : snapshot_(snapshot), direction_(direction) {
  InitNonVacuumableSnapshot(any_living_, GlobalVisTestFor(table));
  scan_ = systable_beginscan_ordered(table, index, &any_living_, static_cast<int>(keys.size()),
                                     keys.data());
}

bool RowScan::next() {
  check_for_interrupts();
  tuple_ = scan_->irel != nullptr ? systable_getnext_ordered(scan_, direction_)
                                  : systable_getnext(scan_);
  if (tuple_ == nullptr) end();
  return tuple_ != nullptr;
}

bool RowScan::next_visible() {
  while (next()) {
    if (is_visible()) return true;
  }
  return false;
}

void RowScan::end() {
  if (scan_->irel != nullptr) return systable_endscan_ordered(scan_);
  systable_endscan(scan_);
}

bool RowScan::is_visible_to(Snapshot snapshot) const {
  return table_tuple_satisfies_snapshot(scan_->heap_rel, scan_->slot, snapshot);
}

TupleTableSlot* RowScan::slot() const { return scan_->slot; }

RowVersion RowVersion::of(HeapTuple tuple) {
  return {HeapTupleHeaderGetRawXmin(tuple->t_data), ItemPointerGetBlockNumber(&tuple->t_self),
          ItemPointerGetOffsetNumber(&tuple->t_self)};
}

}  // namespace ac::pg

#include "pg/lists/snapshots.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "utils/fmgroids.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace ac::pg {

OpenTransactions OpenTransactions::of(Snapshot snapshot) {
  const uint64 unused = U64FromFullTransactionId(ReadNextFullTransactionId());
  const auto widened = [&](TransactionId id) {
    return unused - static_cast<TransactionId>(unused - id);
  };
  OpenTransactions open{widened(snapshot->xmax), {}};
  // A standby cannot tell transactions from subtransactions, and lists them all as the latter.
  const std::span<const TransactionId> running =
      snapshot->takenDuringRecovery ? std::span(snapshot->subxip, snapshot->subxcnt)
                                    : std::span(snapshot->xip, snapshot->xcnt);
  for (const TransactionId id : running) open.running.push_back(widened(id));
  if (const uint64 own = own_transaction(); own != 0 && own < open.next)
    open.running.push_back(own);
  std::sort(open.running.begin(), open.running.end());
  return open;
}

uint64 OpenTransactions::first_from(uint64 from) const {
  const uint64* const found = std::lower_bound(running.begin(), running.end(), from);
  return found != running.end() ? *found : std::max(from, next);
}

bool OpenTransactions::is_no_earlier_than(const OpenTransactions& other) const {
  return next >= other.next &&
         std::all_of(running.begin(), running.end(), [&](uint64 id) { return other.contains(id); });
}

uint64 own_transaction() { return U64FromFullTransactionId(GetTopFullTransactionIdIfAny()); }

HeapTuple catalog_row_seen(Snapshot snapshot, int cache, Oid catalog, Oid index,
                           std::span<ScanKeyData> keys) {
  HeapTuple row = SearchSysCacheCopy2(cache, keys[0].sk_argument,
                                      keys.size() > 1 ? keys[1].sk_argument : Datum{0});
  // The present row is usually far older than the snapshot.
  if (snapshot == nullptr ||
      (row != nullptr &&
       TransactionIdPrecedes(HeapTupleHeaderGetXmin(row->t_data), snapshot->xmin))) {
    return row;
  }
  Relation relation = table_open(catalog, AccessShareLock);
  SysScanDesc scan = systable_beginscan(relation, index, true, snapshot,
                                        static_cast<int>(keys.size()), keys.data());
  // If this transaction has updated a version that is newer than the snapshot, it sees both the
  // result and the older version. The older one goes with the rest of what it sees.
  row = nullptr;
  while (HeapTuple seen = systable_getnext(scan)) {
    if (row == nullptr ||
        !TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(seen->t_data)))
      row = heap_copytuple(seen);
  }
  systable_endscan(scan);
  table_close(relation, AccessShareLock);
  return row;
}

Oid storage_seen(Oid relation, Snapshot snapshot) {
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_class_oid, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(relation));
  HeapTuple row =
      catalog_row_seen(snapshot, RELOID, RelationRelationId, ClassOidIndexId, {&key, 1});
  return row == nullptr ? InvalidOid : reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->relfilenode;
}

Snapshot push_fresh_snapshot(CommandId command) {
  // GetLatestSnapshot() is refused in a parallel query. A new catalog snapshot is the same thing.
  InvalidateCatalogSnapshot();
  PushCopiedSnapshot(GetCatalogSnapshot(RelationRelationId));
  GetActiveSnapshot()->curcid = command;
  return GetActiveSnapshot();
}

Snapshot push_latest_snapshot() {
  CommandCounterIncrement();
  return push_fresh_snapshot(GetCurrentCommandId(false));
}

}  // namespace ac::pg

#include "pg/sharing/stored_identity.h"

extern "C" {
#include "access/detoast.h"
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/stratnum.h"
#include "access/table.h"
#include "access/toast_internals.h"
#include "access/transam.h"
#include "catalog/pg_am_d.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {
namespace {

// A chunk keeps only 32 bits of its writer's transaction id, and those wrap around. This returns
// the latest 64-bit id with those bits, so a frozen chunk's identity changes before another writer
// could reproduce it.
uint64 writer_of(HeapTupleHeader chunk) {
  const uint64 next = U64FromFullTransactionId(ReadNextFullTransactionId());
  const auto last_until = [](uint64 limit, TransactionId id) {
    return limit - static_cast<TransactionId>(limit - id);
  };
  // Whoever wrote a frozen chunk is not among the transactions still running.
  const uint64 end = HeapTupleHeaderXminFrozen(chunk) ? last_until(next, TransactionXmin) : next;
  return last_until(end - 1, HeapTupleHeaderGetRawXmin(chunk));
}

std::optional<StoredIdentity> read_identity(Relation table, const varatt_external& pointer) {
  std::array<ScanKeyData, 2> keys;
  ScanKeyInit(keys.data(), 1, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(pointer.va_valueid));
  ScanKeyInit(&keys[1], 2, BTEqualStrategyNumber, F_INT4EQ, Int32GetDatum(0));
#if PG_VERSION_NUM >= 180000
  Snapshot snapshot = get_toast_snapshot();
#else
  SnapshotData toast_snapshot;
  init_toast_snapshot(&toast_snapshot);
  Snapshot snapshot = &toast_snapshot;
#endif
  Relation* indexes = nullptr;
  int index_count = 0;
  const int valid = toast_open_indexes(table, AccessShareLock, &indexes, &index_count);
  SysScanDesc scan =
      systable_beginscan_ordered(table, indexes[valid], snapshot, keys.size(), keys.data());
  std::optional<StoredIdentity> identity;
  if (HeapTuple chunk = systable_getnext_ordered(scan, ForwardScanDirection)) {
    identity = {.transaction = writer_of(chunk->t_data),
                .command = HeapTupleHeaderGetRawCommandId(chunk->t_data),
                .database = MyDatabaseId,
                .table = pointer.va_toastrelid,
                .file = table->rd_rel->relfilenode,
                .block = ItemPointerGetBlockNumber(&chunk->t_self),
                .line = ItemPointerGetOffsetNumber(&chunk->t_self),
                .is_temporary = RelationUsesLocalBuffers(table),
                .value = pointer.va_valueid,
                .raw_size = pointer.va_rawsize,
                .stored_size_and_method = pointer.va_extinfo};
  }
  systable_endscan_ordered(scan);
  toast_close_indexes(indexes, index_count, AccessShareLock);
  return identity;
}

}  // namespace

std::optional<StoredIdentity> StoredIdentity::of(const varlena* value) {
  if (!VARATT_IS_EXTERNAL_ONDISK(value)) return std::nullopt;
  varatt_external pointer;
  VARATT_EXTERNAL_GET_POINTER(pointer, value);
  Relation table = table_open(pointer.va_toastrelid, AccessShareLock);
  const std::optional<StoredIdentity> identity =
      table->rd_rel->relam == HEAP_TABLE_AM_OID ? read_identity(table, pointer) : std::nullopt;
  table_close(table, AccessShareLock);
  return identity;
}

}  // namespace ac::pg

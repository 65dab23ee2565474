#include "pg/lists/own_edits.h"

#include "pg/cache/cache.h"

extern "C" {
#include "access/parallel.h"
#include "access/xact.h"
#include "access/xlog.h"
#include "commands/trigger.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "storage/lmgr.h"
#include "storage/proc.h"
#include "utils/builtins.h"
#include "utils/rel.h"
}

namespace ac::pg {
namespace {

bool leader_may_write(Oid table) {
  const LockData* const locks = GetLockStatusData();
  return std::any_of(locks->locks, locks->locks + locks->nelements, [&](const auto& lock) {
    return lock.pid == MyProc->lockGroupLeader->pid &&
           lock.locktag.locktag_type == LOCKTAG_RELATION &&
           lock.locktag.locktag_field1 == MyDatabaseId && lock.locktag.locktag_field2 == table &&
           lock.holdMask >= LOCKBIT_ON(RowExclusiveLock);
  });
}

int64 rows_changed_in(Oid table) {
  if (!TransactionIdIsValid(GetTopTransactionIdIfAny()) || IsParallelWorker()) return 0;
  int64 rows = 0;
  for (PGFunction count : {pg_stat_get_xact_tuples_inserted, pg_stat_get_xact_tuples_updated,
                           pg_stat_get_xact_tuples_deleted}) {
    rows += DatumGetInt64(DirectFunctionCall1(count, ObjectIdGetDatum(table)));
  }
  return rows;
}

// Of subtransactions, since the first list was read.
uint64 rollback_count = 0;

// How far a transaction has got with changing a table.
struct Progress {
  static Progress of(Relation table) {
    return {U64FromFullTransactionId(GetTopFullTransactionIdIfAny()), RelationGetRelid(table),
            table->rd_rel->relfilenode, RelationGetNumberOfBlocks(table),
            rows_changed_in(RelationGetRelid(table))};
  }
  bool operator==(const Progress&) const = default;

  uint64 transaction;
  Oid table;
  Oid storage;
  BlockNumber blocks;
  int64 rows;
};

}  // namespace

bool may_have_queued_edits(Relation table) {
  if (!TransactionIdIsValid(GetTopTransactionIdIfAny())) return false;
  const Oid id = RelationGetRelid(table);
  // A worker cannot see its leader's queue.
  if (IsParallelWorker()) return leader_may_write(id);
  if (!CheckRelationLockedByMe(table, RowExclusiveLock, true)) return false;
  if (IsInParallelMode()) return true;
  // The queue is searched from its start, and is long while another table is being loaded.
  static std::array<Progress, 8> with_none_queued{};
  static size_t next = 0;
  const Progress now = Progress::of(table);
  if (pgstat_track_counts && std::count(with_none_queued.begin(), with_none_queued.end(), now) > 0)
    return false;
  if (AfterTriggerPendingOnRel(id)) return true;
  with_none_queued[next++ % with_none_queued.size()] = now;
  return false;
}

Moment Moment::of(Oid table, Snapshot snapshot) {
  return {table,
          GetUserId(),
          current_epoch(),
          rollback_count,
          snapshot->curcid,
          snapshot->xmin,
          snapshot->xmax,
          snapshot->xcnt,
          snapshot->subxcnt,
          IsInParallelMode() ? rows_changed_in(table) : -1};
}

void Moment::set_apart_from_next(Relation table) {
  static bool is_counting = false;
  if (!is_counting) {
    RegisterSubXactCallback(
        [](SubXactEvent event, SubTransactionId /*own*/, SubTransactionId /*parent*/,
           void* /*argument*/) { rollback_count += event == SUBXACT_EVENT_ABORT_SUB; },
        nullptr);
    is_counting = true;
  }
  // A partition is locked only when the first row is routed to it.
  if (!IsInParallelMode() && !RecoveryInProgress() &&
      (table->rd_rel->relispartition || CheckRelationLockedByMe(table, RowExclusiveLock, true))) {
    GetCurrentCommandId(true);
  }
}

}  // namespace ac::pg

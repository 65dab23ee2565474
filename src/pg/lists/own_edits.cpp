#include "pg/lists/own_edits.h"

#include "pg/cache/fingerprint.h"
#include "pg/lists/requests.h"
#include "pg/lists/snapshots.h"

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

// The records are in TopTransactionContext.
Growing<OwnEdits*> touched_lists;
uint64 rollback_count = 0;

void end_transaction(XactEvent event, void* /*argument*/) {
  if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PARALLEL_PRE_COMMIT ||
      event == XACT_EVENT_PRE_PREPARE) {
    return;
  }
  const Growing<OwnEdits*> lists = std::exchange(touched_lists, {});
  // A prepared transaction's own edits are not visible yet, but those before it are.
  if (event != XACT_EVENT_COMMIT && event != XACT_EVENT_PREPARE) return;
  for (const OwnEdits* own : lists) {
    if (own->needs_worker) request_compaction(own->function, own->table, Cause::kEdit);
  }
}

void end_subtransaction(SubXactEvent event, SubTransactionId ended, SubTransactionId /*parent*/,
                        void* /*argument*/) {
  if (event != SUBXACT_EVENT_ABORT_SUB) return;
  ++rollback_count;
  // Every subtransaction with a higher id was nested in this one.
  for (OwnEdits* own : touched_lists) {
    while (!own->rows.empty() && own->rows.back().subtransaction >= ended) own->rows.pop_back();
    while (!own->truncations.empty() && own->truncations.back().subtransaction >= ended)
      own->truncations.pop_back();
  }
}

void watch_transactions() {
  static bool is_watching = false;
  if (is_watching) return;
  RegisterXactCallback(end_transaction, nullptr);
  RegisterSubXactCallback(end_subtransaction, nullptr);
  is_watching = true;
}

// How far a transaction has got with changing a table. TRUNCATE resets the counts of blocks and
// rows, so those alone could come round again.
struct Progress {
  static Progress of(Relation table, uint64 triggers) {
    const Oid id = RelationGetRelid(table);
    const OwnEdits* const own = OwnEdits::find(id);
    return {own_transaction(),
            id,
            triggers,
            own == nullptr ? 0 : own->triggers_fired,
            RelationGetNumberOfBlocks(table),
            rows_changed_in(id)};
  }
  bool operator==(const Progress&) const = default;

  uint64 transaction;
  Oid table;
  uint64 triggers;
  uint64 triggers_fired;
  BlockNumber blocks;
  int64 rows;
};

}  // namespace

OwnEdits* OwnEdits::find(Oid table) {
  OwnEdits** const found = std::ranges::find(touched_lists, table, &OwnEdits::table);
  return found == touched_lists.end() ? nullptr : *found;
}

OwnEdits& OwnEdits::of(const Installation& installation, Oid table) {
  OwnEdits* own = find(table);
  if (own == nullptr) {
    watch_transactions();
    prepare_for_requests();
    MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);
    own = new (palloc(sizeof(OwnEdits))) OwnEdits{InvalidOid, table};
    touched_lists.push_back(own);
    MemoryContextSwitchTo(caller);
  }
  own->function = installation.trigger_function;
  return *own;
}

void OwnEdits::add_row(ItemPointerData place, CommandId command) {
  static uint64 count = 0;
  MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);
  rows.push_back({place, GetCurrentSubTransactionId(), ++count});
  MemoryContextSwitchTo(caller);
  last_command = std::max(last_command, command);
}

void OwnEdits::add_truncation(CommandId command) {
  MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);
  truncations.push_back({command, GetCurrentSubTransactionId()});
  MemoryContextSwitchTo(caller);
}

bool is_truncated_after(Oid table, Snapshot snapshot) {
  const OwnEdits* const own = OwnEdits::find(table);
  return own != nullptr && !own->truncations.empty() &&
         own->truncations.back().command >= snapshot->curcid;
}

bool may_have_queued_edits(Relation table, uint64 triggers) {
  if (!TransactionIdIsValid(GetTopTransactionIdIfAny())) return false;
  const Oid id = RelationGetRelid(table);
  // A worker cannot see its leader's queue.
  if (IsParallelWorker()) return leader_may_write(id);
  if (!CheckRelationLockedByMe(table, RowExclusiveLock, true)) return false;
  if (IsInParallelMode()) return true;
  // The queue is searched from its start, and is long while another table is being loaded.
  static std::array<Progress, 8> with_none_queued{};
  static size_t next = 0;
  const Progress now = Progress::of(table, triggers);
  if (pgstat_track_counts && std::count(with_none_queued.begin(), with_none_queued.end(), now) > 0)
    return false;
  if (AfterTriggerPendingOnRel(id)) return true;
  with_none_queued[next++ % with_none_queued.size()] = now;
  return false;
}

Moment Moment::of(Oid table, Snapshot snapshot, Oid role) {
  return {table,
          role,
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
  watch_transactions();
  // A partition is locked only when the first row is routed to it.
  if (!IsInParallelMode() && !RecoveryInProgress() &&
      (table->rd_rel->relispartition || CheckRelationLockedByMe(table, RowExclusiveLock, true))) {
    GetCurrentCommandId(true);
  }
}

}  // namespace ac::pg

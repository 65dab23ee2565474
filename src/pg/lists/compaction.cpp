#include "pg/lists/compaction.h"

#include "pg/lists/list_store.h"
#include "pg/lists/triggers.h"

extern "C" {
#include "access/parallel.h"
#include "access/relation.h"
#include "access/xact.h"
#include "access/xlog.h"
#include "commands/trigger.h"
#include "storage/lmgr.h"
#include "utils/rel.h"
#include "utils/resowner.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {
namespace {

using Warnings = ListCompiler::Warnings;
using Watch = Definition::Watch;

struct Request {
  Oid function;
  Oid table;
  // Even for one edit.
  bool is_firm;
};

// In TopTransactionContext.
Growing<Request> requests;

bool is_list(const Installation& installation, Oid table, Snapshot snapshot) {
  const Growing<ListTrigger> triggers = list_triggers(installation, table, snapshot);
  return std::any_of(triggers.begin(), triggers.end(), std::mem_fn(&ListTrigger::is_for_rows));
}

// With the lock for folding, and a snapshot taken after it.
void replace_base(const ListStore& store, const Definition& definition, Relation table,
                  Snapshot snapshot, Warnings warnings) {
  const Contents contents = Contents::of(definition, table, snapshot);
  varlena* const automaton = ListCompiler(definition).compile(contents, warnings);
  store.remove_all(snapshot);
  store.add_base({.version = {},
                  .horizon = horizon_of(snapshot),
                  .entries = static_cast<int32>(contents.entries.size()),
                  .signature = definition.signature,
                  .automaton = automaton,
                  .exceptions = reinterpret_cast<varlena*>(contents.exceptions)});
}

bool is_due(const ListStore& store, const Definition& definition, Snapshot snapshot, bool is_firm) {
  const std::optional<StoredBase> base = store.base(snapshot);
  if (definition.problem) return store.edits(snapshot, 0).size() >= most_pending(0);
  if (!base || !is_trusted(base, definition)) return true;
  const Growing<Edit> edits = store.edits(snapshot, base->horizon);
  return edits.size() >= (is_firm ? 1 : most_pending(base->entries)) ||
         std::any_of(edits.begin(), edits.end(), std::mem_fn(&Edit::is_marker));
}

void fold_if_due(const Installation& installation, Relation table, bool is_firm) {
  const Oid id = RelationGetRelid(table);
  ListStore store(installation, id, RowExclusiveLock);
  // The first look spares most commits the lock, which ac_refresh_list would have to wait for.
  for (const bool is_locked : {false, true}) {
    Snapshot snapshot = push_latest_snapshot();
    const std::optional<Definition> definition = Definition::find(installation, table, snapshot);
    const bool due = definition && definition->watch == Watch::kAlways &&
                     is_due(store, *definition, snapshot, is_firm);
    if (due && is_locked && definition->problem) {
      // Nothing can be compiled, but the log must not grow. The marker says that it was cut.
      store.remove_all(snapshot);
      store.add_marker(GetCurrentCommandId(true));
    } else if (due && is_locked) {
      replace_base(store, *definition, table, snapshot, Warnings::kHidden);
      forget_dropped_lists(installation);
    }
    PopActiveSnapshot();
    // Editors wait for this lock, so the fold is left to a later transaction.
    if (definition && definition->watch == Watch::kOnOrigin &&
        ConditionalLockRelationOid(id, ShareRowExclusiveLock)) {
      push_latest_snapshot();
      enable_triggers_always(installation, table);
      PopActiveSnapshot();
    }
    if (!due || !store.lock_for_folding(false)) break;
  }
  store.close();
}

void serve(const Request& request) {
  const std::optional<Installation> installation = Installation::of(request.function);
  if (!installation || !ConditionalLockRelationOid(request.table, AccessShareLock) ||
      !ConditionalLockRelationOid(installation->store, RowExclusiveLock)) {
    return;
  }
  if (Relation table = try_relation_open(request.table, NoLock)) {
    fold_if_due(*installation, table, request.is_firm);
    relation_close(table, NoLock);
  }
}

void serve_in_subtransaction(const Request& request) {
  MemoryContext caller = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  MemoryContext scratch =
      AllocSetContextCreate(TopTransactionContext, "aho_corasick fold", ALLOCSET_DEFAULT_SIZES);
  BeginInternalSubTransaction(nullptr);
  MemoryContextSwitchTo(scratch);
  PG_TRY();
  serve(request);
  ReleaseCurrentSubTransaction();
  PG_CATCH();
  MemoryContextSwitchTo(scratch);
  ErrorData* const error = CopyErrorData();
  FlushErrorState();
  RollbackAndReleaseCurrentSubTransaction();
  CurrentResourceOwner = owner;
  if (error->sqlerrcode == ERRCODE_QUERY_CANCELED) ReThrowError(error);
  // It may quote a row that this role cannot read.
  ereport(LOG_SERVER_ONLY,
          errmsg("could not fold the list of table %u: %s", request.table, error->message));
  PG_END_TRY();
  MemoryContextSwitchTo(caller);
  CurrentResourceOwner = owner;
  MemoryContextDelete(scratch);
}

void on_transaction_event(XactEvent event, void* /*argument*/) {
  const Growing<Request> taken = std::exchange(requests, {});
  if (event != XACT_EVENT_PRE_COMMIT || XactReadOnly) return;
  for (const Request& request : taken) serve_in_subtransaction(request);
}

void request_fold(const Installation& installation, Oid table, bool is_firm) {
  if (RecoveryInProgress() || IsParallelWorker()) return;
  static bool is_registered = false;
  if (!is_registered) RegisterXactCallback(on_transaction_event, nullptr);
  is_registered = true;
  for (Request& request : requests) {
    if (request.table != table) continue;
    request = {installation.trigger_function, table, request.is_firm || is_firm};
    return;
  }
  MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);
  requests.push_back({installation.trigger_function, table, is_firm});
  MemoryContextSwitchTo(caller);
}

}  // namespace

void fold_at_commit(const Installation& installation, Oid table) {
  request_fold(installation, table, false);
}

void fold_now(const Installation& installation, Relation table, Warnings warnings) {
  const Oid id = RelationGetRelid(table);
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick fold", ALLOCSET_DEFAULT_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(scratch);
  ListStore store(installation, id, RowExclusiveLock);
  const bool may_store = !IsolationUsesXactSnapshot() && !AfterTriggerPendingOnRel(id);
  if (may_store) store.lock_for_folding(true);
  Snapshot snapshot = push_latest_snapshot();
  const Definition definition = Definition::require(installation, table, snapshot);
  if (!may_store || definition.watch != Watch::kAlways) {
    ListCompiler(definition).compile(Contents::of(definition, table, snapshot), warnings);
    request_fold(installation, id, true);
  } else if (is_due(store, definition, snapshot, true)) {
    replace_base(store, definition, table, snapshot, warnings);
  }
  PopActiveSnapshot();
  store.close();
  forget_dropped_lists(installation);
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(scratch);
}

void forget_dropped_lists(const Installation& installation) {
  Snapshot snapshot = push_latest_snapshot();
  for (const Oid table : ListStore::tables(installation, snapshot)) {
    if (is_list(installation, table, snapshot)) continue;
    ListStore store(installation, table, RowExclusiveLock);
    if (store.lock_for_folding(false)) {
      Snapshot later = push_latest_snapshot();
      if (!is_list(installation, table, later)) store.remove_all(later);
      PopActiveSnapshot();
    }
    store.close();
  }
  PopActiveSnapshot();
}

}  // namespace ac::pg

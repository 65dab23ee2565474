#include "pg/lists/compaction.h"

#include "pg/lists/accepts.h"
#include "pg/lists/edit_log.h"
#include "pg/lists/own_edits.h"
#include "pg/lists/triggers.h"
#include "pg/settings.h"

extern "C" {
#include "access/relation.h"
#include "access/xact.h"
#include "storage/lmgr.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

bool is_list(const Installation& installation, Oid table, Snapshot snapshot) {
  return std::ranges::any_of(list_triggers(installation, table, snapshot),
                             &ListTrigger::is_for_rows);
}

void replace_base(const ListStore& store, const Definition& definition, Snapshot snapshot,
                  const Contents& contents, varlena* automaton) {
  store.remove_edits(snapshot);
  store.remove_base(snapshot);
  store.add_base(definition.signature, snapshot, contents, automaton);
  CommandCounterIncrement();
}

// Keeps the log from growing while nothing can be compiled. The marker says that it was cut.
void cut_log(const ListStore& store, Snapshot snapshot) {
  store.remove_edits(snapshot);
  store.add_edit({}, GetCurrentCommandId(true));
}

// Pushes a snapshot to compile from, and returns whether the result may be stored. This
// transaction's later statements will see the base, so they must also see all that it was made
// from. Under REPEATABLE READ that leaves only the transaction's own snapshot.
bool push_snapshot_to_compile(const Installation& installation, const ListStore& store,
                              Relation table, bool is_locked) {
  if (is_locked && IsolationUsesXactSnapshot()) {
    CommandCounterIncrement();
    PushCopiedSnapshot(GetTransactionSnapshot());
    Snapshot snapshot = GetActiveSnapshot();
    const std::optional<Definition> seen = Definition::find(installation, table, snapshot);
    if (seen && seen->watch == Watch::kAlways && seen->sees_rows && store.is_seen_by(snapshot) &&
        !store.is_compacted_after(snapshot)) {
      return true;
    }
    PopActiveSnapshot();
  }
  push_latest_snapshot();
  return is_locked && !IsolationUsesXactSnapshot();
}

// A transaction that loads a list in many statements compiles it each time it has doubled, so the
// total stays linear. A list that may be near its size limit is looked at more often.
int64 rows_between_compiles(const Contents& contents, const varlena* automaton) {
  const bool is_near_limit =
      automaton == nullptr || VARSIZE(automaton) >= max_compile_memory() / 32;
  return std::ssize(contents.entries) / (is_near_limit ? 16 : 1);
}

ErrorData* compact(const ListStore& store, const Definition& definition, Relation table,
                   Snapshot snapshot, Purpose purpose, bool may_store) {
  OwnEdits& own = OwnEdits::of(definition.installation, RelationGetRelid(table));
  const Contents contents = Contents::of(definition, table, snapshot);
  varlena* automaton = nullptr;
  ErrorData* error = nullptr;
  const auto compile = [&] {
    automaton =
        ListCompiler(definition)
            .compile(contents, purpose == Purpose::kCreate ? Warnings::kShown : Warnings::kHidden);
  };
  if (purpose == Purpose::kBulkChange || purpose == Purpose::kTruncate) {
    error = input_error_of(compile);
  } else {
    compile();
  }
  own.rows_until_compile = rows_between_compiles(contents, error == nullptr ? automaton : nullptr);
  own.needs_worker = RelationIsPermanent(table);
  if (error != nullptr || !may_store || definition.watch != Watch::kAlways) return error;
  own.compacted_before = snapshot->curcid;
  replace_base(store, definition, snapshot, contents, automaton);
  own.edits_until_due = most_pending(contents.entries.size());
  own.needs_worker = false;
  return nullptr;
}

ErrorData* copy_to(MemoryContext context, const ErrorData& error) {
  auto* const copy = static_cast<ErrorData*>(MemoryContextAllocZero(context, sizeof error));
  copy->elevel = error.elevel;
  copy->sqlerrcode = error.sqlerrcode;
  copy->message = MemoryContextStrdup(context, error.message);
  if (error.hint != nullptr) copy->hint = MemoryContextStrdup(context, error.hint);
  return copy;
}

// The caller holds the lock for compacting, and took the snapshot after it. This closes the table.
Outcome compact_and_release(const ListStore& store, const Definition& definition, Relation table,
                            Snapshot snapshot, const EditLog& log) {
  if (definition.problem) {
    relation_close(table, NoLock);
    cut_log(store, snapshot);
    return Outcome::kDone;
  }
  const Contents contents = Contents::of(definition, table, snapshot);
  // DDL need not wait for the compile. Whatever it does is either logged or changes the signature.
  relation_close(table, AccessShareLock);
  varlena* automaton = nullptr;
  const ErrorData* const error = input_error_of(
      [&] { automaton = ListCompiler(definition).compile(contents, Warnings::kHidden); });
  if (error == nullptr) {
    replace_base(store, definition, snapshot, contents, automaton);
    return Outcome::kDone;
  }
  ereport(LOG, errmsg("could not compact list \"%s\": %s", definition.table_name, error->message),
          error->hint != nullptr ? errhint("%s", error->hint) : 0);
  if (!log.is_complete && log.edits.size() >= most_pending(0)) cut_log(store, snapshot);
  return Outcome::kFailed;
}

}  // namespace

ErrorData* compact_in_statement(const Installation& installation, Relation table, Purpose purpose) {
  MemoryContext caller = CurrentMemoryContext;
  return in_scratch_memory([&] {
    const ListStore store(installation, RelationGetRelid(table), RowExclusiveLock);
    const bool is_locked =
        purpose == Purpose::kTruncate ? store.try_lock_for_compacting() : store.lock_after_worker();
    const bool may_store = push_snapshot_to_compile(installation, store, table, is_locked);
    Snapshot snapshot = GetActiveSnapshot();
    const Definition definition = Definition::require(installation, table, snapshot);
    const auto has_nothing_pending = [&] {
      const EditLog log = EditLog::glance(store, definition, snapshot);
      return log.is_complete && log.edits.empty();
    };
    const ErrorData* const error =
        purpose == Purpose::kRefresh && has_nothing_pending()
            ? nullptr
            : compact(store, definition, table, snapshot, purpose, may_store);
    PopActiveSnapshot();
    store.close();
    return error == nullptr ? nullptr : copy_to(caller, *error);
  });
}

void warn_of_failure(const Definition& definition, Relation table, const ErrorData& error) {
  // An error about the size quotes no row. Others may quote one that this role cannot read.
  const bool may_quote =
      error.sqlerrcode == ERRCODE_PROGRAM_LIMIT_EXCEEDED || definition.may_read_all(table);
  ereport(
      WARNING, errcode(error.sqlerrcode),
      errmsg("list \"%s\" does not compile, so searches with it will fail", definition.table_name),
      may_quote ? errdetail("%s", error.message) : 0,
      may_quote && error.hint != nullptr ? errhint("%s", error.hint) : 0);
}

Outcome compact_in_background(const Installation& installation, Oid id) {
  if (!ConditionalLockRelationOid(id, AccessShareLock) ||
      !ConditionalLockRelationOid(installation.store, RowExclusiveLock)) {
    return Outcome::kTryAgain;
  }
  Relation table = try_relation_open(id, NoLock);
  if (table == nullptr) return Outcome::kDone;
  const ListStore store(installation, id, RowExclusiveLock);
  Outcome outcome = Outcome::kTryAgain;
  // The first look is without the lock, which would keep a bulk statement from storing its compile.
  for (const bool is_locked : {false, true}) {
    if (is_locked && (outcome == Outcome::kDone || !store.try_lock_for_compacting(true))) break;
    Snapshot snapshot = push_latest_snapshot();
    const std::optional<Definition> definition = Definition::find(installation, table, snapshot);
    const EditLog log = definition ? EditLog::glance(store, *definition, snapshot) : EditLog{};
    if (!definition || !log.is_due()) {
      outcome = Outcome::kDone;
    } else if (is_locked && definition->watch == Watch::kAlways) {
      outcome =
          compact_and_release(store, *definition, std::exchange(table, nullptr), snapshot, log);
    } else if (is_locked && ConditionalLockRelationOid(id, ShareRowExclusiveLock)) {
      // Editors wait for this lock, so the compile is left to the next transaction.
      push_latest_snapshot();
      enable_triggers_always(installation, table);
      PopActiveSnapshot();
    }
    PopActiveSnapshot();
  }
  store.close();
  if (table != nullptr) relation_close(table, NoLock);
  return outcome;
}

void forget_dropped_lists(const Installation& installation) {
  if (!ConditionalLockRelationOid(installation.store, RowExclusiveLock)) return;
  Snapshot snapshot = push_latest_snapshot();
  for (const Oid table : ListStore::tables(installation, snapshot)) {
    if (is_list(installation, table, snapshot)) continue;
    const ListStore store(installation, table, RowExclusiveLock);
    if (store.try_lock_for_compacting()) {
      Snapshot later = push_latest_snapshot();
      if (!is_list(installation, table, later)) {
        store.remove_edits(later);
        store.remove_base(later);
      }
      PopActiveSnapshot();
    }
    store.close();
  }
  PopActiveSnapshot();
}

}  // namespace ac::pg

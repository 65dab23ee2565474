// The background worker that compacts a database's lists. It is started on request, needs no
// preloading, and exits when its mailbox is empty. It connects as the bootstrap superuser, so it
// must run nothing that a user defines: it issues no query, and reads only built-in types.
#include "pg/interrupts.h"
#include "pg/lists/compaction.h"
#include "pg/lists/requests.h"
#include "pg/lists/triggers.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_database_d.h"
#include "pgstat.h"
#include "postmaster/bgworker.h"
#include "postmaster/interrupt.h"
#include "storage/ipc.h"
#include "storage/latch.h"
#include "storage/lock.h"
#include "tcop/tcopprot.h"
#include "utils/guc.h"
#include "utils/timestamp.h"
}

namespace ac::pg {
namespace {

// The worker pauses this long after each round, so that a stream of edits needs no new process and
// leaves a bounded number of dead bases.
constexpr long kPauseMilliseconds = 20;
// Whoever asked at commit may hold its locks a moment longer. A longer holder is not waited for.
constexpr int kMostRounds = 10;

// DROP DATABASE, and CREATE DATABASE from a template, lock the database and then wait only five
// seconds for its sessions to leave.
void exit_if_database_is_wanted() {
  static TimestampTz next_look = 0;
  const TimestampTz now = GetCurrentTimestamp();
  if (now < next_look) return;
  next_look = now + USECS_PER_SEC / 20;
  LOCKTAG tag;
  SET_LOCKTAG_OBJECT(tag, InvalidOid, DatabaseRelationId, MyDatabaseId, 0);
  if (LockAcquire(&tag, RowExclusiveLock, true, true) == LOCKACQUIRE_NOT_AVAIL) {
    interrupt_hook = nullptr;
    proc_exit(0);
  }
  LockRelease(&tag, RowExclusiveLock, true);
}

// The database's owner can give these other defaults.
void override_settings() {
  const auto set = [](const char* name, const char* value) {
    SetConfigOption(name, value, PGC_SUSET, PGC_S_OVERRIDE);
  };
  set("search_path", "pg_catalog");
  set("default_transaction_isolation", "read committed");
  set("default_transaction_read_only", "off");
  set("synchronous_commit", "local");
  // A statement may be waiting for the worker, unseen by the deadlock detector. So the worker must
  // not wait long for a lock that it does not take itself, such as that on a TOAST index.
  set("lock_timeout", "1s");
#if PG_VERSION_NUM >= 170000
  set("transaction_timeout", "0");
#endif
}

// Runs work(installation) in a transaction, unless the extension has been dropped. An error goes to
// the server's log, and the result is then false.
template <class Work>
bool in_transaction(Oid function, Work work) {
  MemoryContext caller = CurrentMemoryContext;
  volatile bool has_committed = false;
  SetCurrentStatementStartTimestamp();
  StartTransactionCommand();
  PG_TRY();
  if (const std::optional<Installation> installation = Installation::find(function))
    work(*installation);
  CommitTransactionCommand();
  has_committed = true;
  PG_CATCH();
  HOLD_INTERRUPTS();
  EmitErrorReport();
  AbortOutOfAnyTransaction();
  MemoryContextSwitchTo(caller);
  FlushErrorState();
  RESUME_INTERRUPTS();
  PG_END_TRY();
  MemoryContextSwitchTo(caller);
  return has_committed;
}

// Returns false if the list should be tried again in the next round.
bool serve(Oid function, Oid table) {
  if (Mailbox::is_ignored(table)) return true;
  const TimestampTz started = GetCurrentTimestamp();
  Outcome outcome = Outcome::kDone;
  ErrorContextCallback context{
      error_context_stack,
      [](void* id) { errcontext("compacting the list of table %u", *static_cast<Oid*>(id)); },
      &table};
  error_context_stack = &context;
  const bool has_committed = in_transaction(function, [&](const Installation& installation) {
    outcome = compact_in_background(installation, table);
  });
  error_context_stack = context.previous;
  if (!has_committed || outcome == Outcome::kFailed) Mailbox::note_failure(table, started);
  return !has_committed || outcome != Outcome::kTryAgain;
}

void rest() {
  WaitLatch(MyLatch, WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH, kPauseMilliseconds,
            PG_WAIT_EXTENSION);
  ResetLatch(MyLatch);
  check_for_interrupts();
}

void serve(Mailbox::Requests requests) {
  Growing<Oid>& tables = requests.tables;
  MemoryContext context = CurrentMemoryContext;
  in_transaction(requests.function, [&](const Installation& installation) {
    forget_dropped_lists(installation);
    if (!requests.are_for_all) return;
    const Growing<Oid> all = tables_with_lists(installation, nullptr);
    MemoryContextSwitchTo(context);
    tables.assign(all);
  });
  for (int round = 0; round < kMostRounds && !tables.empty(); ++round) {
    for (const Oid table : std::exchange(tables, {})) {
      if (!serve(requests.function, table)) tables.push_back(table);
    }
    rest();
  }
}

}  // namespace

extern "C" PGDLLEXPORT void ac_list_worker(Datum argument) {
  pqsignal(SIGTERM, die);
  pqsignal(SIGHUP, SignalHandlerForConfigReload);
  BackgroundWorkerUnblockSignals();
  const std::optional<Mailbox> mailbox = Mailbox::claim(argument);
  if (!mailbox) return;
  BackgroundWorkerInitializeConnectionByOid(mailbox->database(), InvalidOid, 0);
  override_settings();
  interrupt_hook = exit_if_database_is_wanted;
  pgstat_report_activity(STATE_RUNNING, "compacting lists");
  while (in_scratch_memory([&] {
    const std::optional<Mailbox::Requests> requests = mailbox->take();
    if (requests) serve(*requests);
    return requests.has_value();
  })) {
    // Autovacuum learns of the dead rows from these counts.
    pgstat_report_stat(false);
    if (std::exchange(ConfigReloadPending, false) != 0) ProcessConfigFile(PGC_SIGHUP);
  }
  interrupt_hook = nullptr;
}

}  // namespace ac::pg

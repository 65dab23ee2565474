#include "pg/lists/requests.h"

#include "pg/sharing/segments.h"

extern "C" {
#include "access/xlog.h"
#include "postmaster/bgworker.h"
#include "storage/ipc.h"
#include "storage/lwlock.h"
#include "utils/timestamp.h"
}

namespace ac::pg {
namespace {

// Old and new libraries can run side by side. The number changes with the layout of Shared.
constexpr const char* kName = "aho_corasick list requests 1";

// The postmaster does not say if it fails to start a worker, so one is given up on after this long.
constexpr TimestampTz kTimeToStart = 5 * USECS_PER_SEC;

struct Slot {
  bool is_in_use(TimestampTz now) const {
    return ticket != 0 && (has_started || now < launched + kTimeToStart);
  }

  // This identifies the worker, and is 0 if there is none.
  uint32 ticket;
  bool has_started;
  TimestampTz launched;
  Oid database;
  Oid function;
  bool wants_all;
  uint32 count;
  std::array<Oid, 32> tables;
};

struct Failure {
  Oid database;
  Oid table;
  TimestampTz retry;
  TimestampTz retry_if_edited;
};

struct Shared {
  Slot* slot_with(uint32 ticket) {
    const auto found = std::ranges::find(slots, ticket, &Slot::ticket);
    return found == slots.end() ? nullptr : &*found;
  }
  Failure* failure_of(Oid table) {
    const auto found = std::ranges::find_if(failures, [&](const Failure& each) {
      return each.database == MyDatabaseId && each.table == table;
    });
    return found == failures.end() ? nullptr : &*found;
  }

  LWLock lock;
  uint32 last_ticket;
  // There are few, so that workers are left for parallel queries and replication.
  std::array<Slot, 4> slots;
  std::array<Failure, 32> failures;
};

Shared* shared = nullptr;

// Returns work(), which must raise no error.
template <class Work>
auto with_lock(Work work) {
  LWLockAcquire(&shared->lock, LW_EXCLUSIVE);
  const auto result = work();
  LWLockRelease(&shared->lock);
  return result;
}

// Leaves a request in the database's slot. Returns a ticket if a worker must be started, or else 0.
uint32 post(Oid function, Oid table, Cause cause, TimestampTz now) {
  if (Failure* const failure = shared->failure_of(table)) {
    if (cause == Cause::kEdit) failure->retry = failure->retry_if_edited;
    if (now < failure->retry) return 0;
  }
  auto slot = std::ranges::find_if(shared->slots, [&](const Slot& each) {
    return each.is_in_use(now) && each.database == MyDatabaseId;
  });
  const bool is_new = slot == shared->slots.end();
  if (is_new) {
    slot =
        std::ranges::find_if(shared->slots, [&](const Slot& each) { return !each.is_in_use(now); });
    if (slot == shared->slots.end()) return 0;
    shared->last_ticket = shared->last_ticket % PG_INT32_MAX + 1;
    *slot = {shared->last_ticket, false, now, MyDatabaseId, InvalidOid, false, 0, {}};
  }
  slot->function = function;
  if (!OidIsValid(table) || slot->count == slot->tables.size()) {
    slot->wants_all = true;
  } else if (std::count(slot->tables.begin(), slot->tables.begin() + slot->count, table) == 0) {
    slot->tables[slot->count++] = table;
  }
  return is_new ? slot->ticket : 0;
}

bool release(uint32 ticket) {
  Slot* const slot = shared->slot_with(ticket);
  if (slot != nullptr) slot->ticket = 0;
  return slot != nullptr;
}

bool start_worker(uint32 ticket) {
  BackgroundWorker worker{};
  worker.bgw_flags = BGWORKER_SHMEM_ACCESS | BGWORKER_BACKEND_DATABASE_CONNECTION;
  worker.bgw_start_time = BgWorkerStart_RecoveryFinished;
  worker.bgw_restart_time = BGW_NEVER_RESTART;
  strlcpy(worker.bgw_name, "aho_corasick list worker", sizeof worker.bgw_name);
  strlcpy(worker.bgw_type, worker.bgw_name, sizeof worker.bgw_type);
  strlcpy(worker.bgw_library_name, "$libdir/aho_corasick", sizeof worker.bgw_library_name);
  strlcpy(worker.bgw_function_name, "ac_list_worker", sizeof worker.bgw_function_name);
  worker.bgw_main_arg = UInt32GetDatum(ticket);
  return RegisterDynamicBackgroundWorker(&worker, nullptr);
}

}  // namespace

void prepare_for_requests() {
  if (shared != nullptr || !IsUnderPostmaster || IsBinaryUpgrade || RecoveryInProgress()) return;
  shared = static_cast<Shared*>(named_structure(kName, sizeof(Shared), [](void* memory) {
    LWLockInitialize(&(new (memory) Shared{})->lock, LWLockNewTrancheId());
  }));
}

void request_compaction(Oid function, Oid table, Cause cause) {
  if (shared == nullptr) return;
  const TimestampTz now = GetCurrentTimestamp();
  const uint32 ticket = with_lock([&] { return post(function, table, cause, now); });
  if (ticket != 0 && !start_worker(ticket)) with_lock([&] { return release(ticket); });
}

std::optional<Mailbox> Mailbox::claim(Datum argument) {
  prepare_for_requests();
  if (shared == nullptr) return std::nullopt;
  before_shmem_exit(
      [](int /*code*/, Datum ticket) {
        with_lock([&] { return release(DatumGetUInt32(ticket)); });
      },
      argument);
  return with_lock([&]() -> std::optional<Mailbox> {
    Slot* const slot = shared->slot_with(DatumGetUInt32(argument));
    if (slot == nullptr) return std::nullopt;
    slot->has_started = true;
    Mailbox mailbox;
    mailbox.ticket_ = slot->ticket;
    mailbox.database_ = slot->database;
    return mailbox;
  });
}

std::optional<Mailbox::Requests> Mailbox::take() const {
  const Slot taken = with_lock([&] {
    Slot& slot = *shared->slot_with(ticket_);
    const Slot before = slot;
    if (!slot.wants_all && slot.count == 0) slot.ticket = 0;
    slot.wants_all = false;
    slot.count = 0;
    return before;
  });
  if (!taken.wants_all && taken.count == 0) return std::nullopt;
  Requests requests{taken.function, taken.wants_all, {}};
  requests.tables.assign({taken.tables.data(), taken.count});
  return requests;
}

void Mailbox::note_failure(Oid table, TimestampTz started) {
  const TimestampTz now = GetCurrentTimestamp();
  const TimestampTz cost = now - started;
  with_lock([&] {
    Failure* failure = shared->failure_of(table);
    if (failure == nullptr)
      failure = &*std::ranges::min_element(shared->failures, {}, &Failure::retry);
    *failure = {MyDatabaseId, table, now + USECS_PER_MINUTE + 100 * cost,
                now + USECS_PER_SEC + 10 * cost};
    return failure;
  });
}

bool Mailbox::is_ignored(Oid table) {
  const TimestampTz now = GetCurrentTimestamp();
  return with_lock([&] {
    const Failure* const failure = shared->failure_of(table);
    return failure != nullptr && now < failure->retry;
  });
}

}  // namespace ac::pg

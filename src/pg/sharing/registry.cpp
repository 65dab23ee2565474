#include "pg/sharing/registry.h"

#include "pg/settings.h"
#include "pg/sharing/slots.h"

extern "C" {
#include "storage/ipc.h"
#include "storage/latch.h"
#include "utils/timestamp.h"
#include "utils/wait_event.h"
}

namespace ac::pg::registry {
namespace {

using State = Slot::State;

constexpr int kMillisecondsBetweenLooks = 4;
// The deadlock detector does not see the wait for a load, and the other backend may be stopped.
constexpr TimestampTz kLongestLoad = 10 * USECS_PER_SEC;

SlotTable* table = nullptr;
Build build{};
std::array<int, SlotTable::kMostSlots + 1> my_holds{};

// Code that holds the lock must not raise an error. The lock also holds off interrupts.
void lock() { LWLockAcquire(&table->lock, LW_EXCLUSIVE); }
void unlock() { LWLockRelease(&table->lock); }

void log_failure(const char* reason, const char* hint) {
  ereport(LOG, errmsg("aho_corasick cannot share an automaton: %s", reason),
          errdetail("Each connection keeps a copy of its own."), errhint("%s", hint),
          errhidestmt(true));
}

void log_once(SlotTable::Obstacle obstacle) {
  if (table->is_logged[obstacle].exchange(true)) return;
  const std::array<const char*, SlotTable::kObstacleCount> reasons{
      "it is larger than the room for shared automata", "connections hold all the room",
      last_failure()};
  log_failure(reasons[obstacle],
              "Check aho_corasick.shared_cache_size, the free space in /dev/shm and "
              "ac_shared_automata().");
}

void release_all(int /*code*/, Datum /*argument*/) {
  lock();
  for (size_t slot = 0; slot < my_holds.size(); ++slot)
    table->slots[slot].backends -= std::exchange(my_holds[slot], 0);
  table->trim();
  unlock();
}

void release(void* argument) {
  const Hold& hold = *static_cast<Hold*>(argument);
  // PostgreSQL and release_all() take everything back at exit, in an order of their own.
  if (hold.slot == nullptr || shmem_exit_inprogress) return;
  if (hold.segment != nullptr) dsm_detach(hold.segment);
  lock();
  --my_holds[hold.slot - table->slots.data()];
  --hold.slot->backends;
  table->trim();
  unlock();
}

// Call this before taking the lock, since allocating may raise an error.
Hold& new_hold() {
  Hold& hold = *new (palloc(sizeof(Hold))) Hold{};
  hold.on_reset = {release, &hold, nullptr};
  MemoryContextRegisterResetCallback(CurrentMemoryContext, &hold.on_reset);
  return hold;
}

void take(Hold& hold, Slot& slot) {
  hold.slot = &slot;
  ++slot.backends;
  ++my_holds[&slot - table->slots.data()];
}

// Takes a free slot. The caller has checked with obstacle_to() that there is room.
Slot& take_new(Hold& hold, size_t bytes) {
  Slot& slot = *new (std::ranges::find(table->slots, State::kFree, &Slot::state)) Slot{};
  slot.state = State::kLoading;
  slot.build = build;
  slot.bytes = bytes;
  take(hold, slot);
  hold.touch();
  table->trim();
  return slot;
}

bool has(const Slot& slot, const ValueKey& key) { return slot.key == key; }

bool has(const Slot& slot, const StoredIdentity& identity) {
  return std::ranges::find(slot.identities, identity) != slot.identities.end();
}

template <class Name>
Slot* find(const Name& name) {
  for (Slot& slot : table->slots) {
    if (slot.state != State::kFree && slot.build == build && has(slot, name)) return &slot;
  }
  return nullptr;
}

// Waits for the load that is under way, and never for a later one, so nobody starves.
template <class Name>
Slot* lock_and_find(const Name& name) {
  lock();
  const Slot* const slot = find(name);
  if (slot == nullptr) return nullptr;
  const TimestampTz start = slot->last_used;
  while (slot->state == State::kLoading && slot->last_used == start &&
         GetCurrentTimestamp() < start + kLongestLoad) {
    unlock();
    WaitLatch(MyLatch, WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH, kMillisecondsBetweenLooks,
              PG_WAIT_EXTENSION);
    ResetLatch(MyLatch);
    CHECK_FOR_INTERRUPTS();
    lock();
  }
  return find(name);
}

bool open_table() {
  static bool is_logged = false;
  if (table != nullptr || !IsUnderPostmaster) return table != nullptr;
  const std::optional<Build>& own = Build::own();
  if (SlotTable* const found = own ? SlotTable::open() : nullptr) {
    LWLockRegisterTranche(found->lock.tranche, "aho_corasick");
    // An on_shmem_exit callback would run too late, after the table's segment is unmapped.
    before_shmem_exit(release_all, 0);
    build = *own;
    table = found;
  } else if (!std::exchange(is_logged, true)) {
    log_failure(own ? last_failure() : "its library has no build id",
                own ? "Add aho_corasick to shared_preload_libraries, and restart the server."
                    : "Link it with --build-id.");
  }
  return table != nullptr;
}

bool map(Hold& hold, dsm_segment* segment) {
  hold.segment = segment;
  if (segment == nullptr) log_once(SlotTable::kNoSegment);
  return segment != nullptr;
}

}  // namespace

void Hold::count_hit() const { ++slot->hits; }

void Hold::touch() const { slot->last_used = GetCurrentTimestamp(); }

void Hold::add_identity(const StoredIdentity& identity) const {
  lock();
  if (!has(*slot, identity)) {
    std::shift_right(slot->identities.begin(), slot->identities.end(), 1);
    slot->identities[0] = identity;
  }
  unlock();
}

bool open() { return shared_cache_size() > 0 && open_table(); }

std::optional<ValueKey> key_or_claim(const StoredIdentity& identity) {
  Hold& claim = new_hold();
  std::optional<ValueKey> key;
  if (const Slot* const slot = lock_and_find(identity)) {
    if (slot->state == State::kReady) key = slot->key;
  } else if (!table->obstacle_to(identity.raw_size)) {
    take_new(claim, 0).identities[0] = identity;
  }
  unlock();
  return key;
}

const Hold* attach(const ValueKey& key) {
  Hold& hold = new_hold();
  lock();
  Slot* const slot = find(key);
  if (slot != nullptr && slot->state == State::kReady) take(hold, *slot);
  unlock();
  if (hold.slot == nullptr || !map(hold, attach_segment(hold.slot->segment))) return nullptr;
  make_read_only(hold.segment);
  return &hold;
}

const Hold* share(const ValueKey& key, const Automaton& automaton) {
  const size_t size = shared_copy::size_for(automaton.parts());
  Hold& hold = new_hold();
  if (lock_and_find(key) != nullptr) {
    unlock();
    const Hold* const others = attach(key);
    if (others != nullptr) others->count_hit();
    return others;
  }
  const std::optional<SlotTable::Obstacle> obstacle = table->obstacle_to(size);
  if (!obstacle) take_new(hold, size).key = key;
  unlock();
  if (obstacle) log_once(*obstacle);
  if (obstacle || !map(hold, create_segment(size))) return nullptr;
  shared_copy::write(automaton.parts(), hold.segment);
  make_read_only(hold.segment);

  // The lock holds off interrupts, so a backend cannot pin the segment and exit before listing it.
  lock();
  dsm_pin_segment(hold.segment);
  hold.slot->segment = dsm_segment_handle(hold.segment);
  hold.slot->keywords = automaton.header().keyword_count;
  hold.slot->rebuilt = automaton.was_rebuilt();
  hold.slot->state = State::kReady;
  std::ranges::fill(table->is_logged, false);
  unlock();
  return &hold;
}

std::span<const Listing> list() {
  if (!open_table()) return {};
  auto* const listings = static_cast<Listing*>(palloc(sizeof(Listing) * table->slots.size()));
  size_t count = 0;
  lock();
  // shared_cache_size may have been lowered since the last trim.
  table->trim();
  for (const Slot* const slot : table->by_use()) {
    if (slot->state != State::kReady) continue;
    listings[count++] = {slot->keywords, static_cast<int64>(slot->bytes), slot->backends,
                         slot->hits, slot->rebuilt};
  }
  unlock();
  return {listings, count};
}

}  // namespace ac::pg::registry

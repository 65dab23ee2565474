#include "pg/sharing/slots.h"

#include "pg/settings.h"

extern "C" {
#include "storage/ipc.h"
#include "storage/shmem.h"
}

namespace ac::pg {
namespace {

// Old and new libraries can run side by side. The number changes with the layout of SlotTable.
constexpr const char* kName = "aho_corasick shared automata 2";

// Slots that are held may take this many times shared_cache_size. Idle connections hold old
// versions of an automaton, and those must not keep a new version out.
constexpr uint64 kHeldTimesKept = 4;

SlotTable* table = nullptr;

// The limits on shared automata, which leave some segments and space for parallel queries.
struct Room {
  explicit Room(const SlotTable& of) {
    size_t own_bytes = 0;
    for (const Slot& slot : of.slots) {
      if (slot.state == Slot::State::kReady) own_bytes += slot.bytes;
      if (slot.backends > 0) take(slot);
    }
    const size_t room = room_for_segments(own_bytes);
    most_kept = std::min(shared_cache_size(), room / 2);
    most_bytes = std::min<uint64>(kHeldTimesKept * shared_cache_size(), room / 4 * 3);
  }

  // The server has 64 segments, and 5 for each backend.
  bool fits(size_t size) const {
    return bytes + size <= most_bytes && count < std::min(SlotTable::kMostSlots, 16 + MaxBackends);
  }
  void take(const Slot& slot) {
    bytes += slot.bytes;
    ++count;
  }

  size_t most_kept;
  size_t most_bytes;
  // These two start as the totals of the slots that are held.
  size_t bytes = 0;
  int count = 0;
};

}  // namespace

void SlotTable::reserve() {
#if PG_VERSION_NUM >= 150000
  static const shmem_request_hook_type next_request = std::exchange(shmem_request_hook, [] {
    if (next_request != nullptr) next_request();
    RequestAddinShmemSpace(sizeof(SlotTable));
  });
#else
  RequestAddinShmemSpace(sizeof(SlotTable));
#endif
  // The lock table grows into any room that is not taken. This runs again after a crash.
  static const shmem_startup_hook_type next_startup = std::exchange(shmem_startup_hook, [] {
    if (next_startup != nullptr) next_startup();
    table = nullptr;
    open();
  });
}

SlotTable* SlotTable::open() {
  if (table != nullptr) return table;
  table = static_cast<SlotTable*>(named_structure(kName, sizeof(SlotTable), [](void* memory) {
    LWLockInitialize(&(new (memory) SlotTable{})->lock, LWLockNewTrancheId());
  }));
  return table;
}

std::optional<SlotTable::Obstacle> SlotTable::obstacle_to(size_t bytes) const {
  const Room room(*this);
  if (bytes > room.most_kept) return kTooLarge;
  return room.fits(bytes) ? std::nullopt : std::optional(kAllHeld);
}

void SlotTable::trim() {
  Room room(*this);
  size_t recent_bytes = 0;
  for (Slot* const slot : by_use()) {
    const bool is_ready = slot->state == Slot::State::kReady;
    recent_bytes += slot->bytes;
    if (slot->backends > 0) continue;
    if (is_ready && recent_bytes <= room.most_kept && room.fits(slot->bytes)) {
      room.take(*slot);
    } else {
      recent_bytes -= slot->bytes;
      slot->state = Slot::State::kFree;
      if (is_ready) dsm_unpin_segment(slot->segment);
    }
  }
}

std::span<Slot*> SlotTable::by_use() {
  static std::array<Slot*, kMostSlots + 1> order;
  // Holders update last_used without the lock, so the sort works on a copy.
  std::array<TimestampTz, kMostSlots + 1> times;
  size_t count = 0;
  for (Slot& slot : slots) {
    times[&slot - slots.data()] = slot.last_used;
    if (slot.state != Slot::State::kFree) order[count++] = &slot;
  }
  const std::span<Slot*> used(order.data(), count);
  std::ranges::sort(used, std::greater(), [&](Slot* slot) { return times[slot - slots.data()]; });
  return used;
}

}  // namespace ac::pg

// The server has one table of shared automata. The most recently used ones stay in it, up to
// aho_corasick.shared_cache_size. Any other is freed when its last holder releases it.
#pragma once

#include <atomic>
#include <span>

#include "pg/sharing/build.h"
#include "pg/sharing/segments.h"
#include "pg/sharing/stored_identity.h"

extern "C" {
#include "datatype/timestamp.h"
#include "storage/lwlock.h"
}

namespace ac::pg {

struct Slot {
  enum class State : uint8_t { kFree, kLoading, kReady };

  State state;
  bool rebuilt;
  uint32 keywords;
  ValueKey key;
  // These stored values are known to have the automaton's bytes. The latest comes first.
  std::array<StoredIdentity, 3> identities;
  Build build;
  dsm_handle segment;
  size_t bytes;
  int backends;
  // Holders change these two without the lock.
  std::atomic<int64> hits;
  std::atomic<TimestampTz> last_used;
};
static_assert(std::atomic<int64>::is_always_lock_free);

struct SlotTable {
  static constexpr int kMostSlots = 64;
  enum Obstacle : uint8_t { kTooLarge, kAllHeld, kNoSegment, kObstacleCount };

  // _PG_init calls this when the library is preloaded.
  static void reserve();
  // Returns null on failure, and last_failure() then says why.
  static SlotTable* open();

  // The caller of the remaining functions must hold the lock.

  // Says why an automaton of this size cannot be shared now, if it cannot.
  std::optional<Obstacle> obstacle_to(size_t bytes) const;
  // Frees the slots that nobody holds and that are not recent enough to keep.
  void trim();
  // Returns the slots in use, the most recently used first. The result lasts until the next call.
  std::span<Slot*> by_use();

  LWLock lock;
  // Each obstacle is logged once, and again only after an automaton has been shared.
  std::array<std::atomic<bool>, kObstacleCount> is_logged;
  // The extra slot ensures that a new automaton can be added before the table is trimmed.
  std::array<Slot, kMostSlots + 1> slots;
};

}  // namespace ac::pg

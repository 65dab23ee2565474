// The server's table of shared automata, and which of them stay: the most recently used, up to
// aho_corasick.shared_cache_size. Any other goes with its last holder.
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
  // Stored values that were seen to have its bytes, the latest first.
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

  // From _PG_init, when the library is preloaded.
  static void reserve();
  // Null on failure, as named_structure().
  static SlotTable* open();

  // The rest need the lock.
  std::optional<Obstacle> obstacle_to(size_t bytes) const;
  // Frees what neither stays nor is held.
  void trim();
  // The slots in use, the most recently used first. Valid until the next call.
  std::span<Slot*> by_use();

  LWLock lock;
  // Since an automaton was last shared.
  std::array<std::atomic<bool>, kObstacleCount> is_logged;
  // One is always free.
  std::array<Slot, kMostSlots + 1> slots;
};

}  // namespace ac::pg

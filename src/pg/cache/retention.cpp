#include "pg/cache/retention.h"

#include "pg/cache/entry.h"
#include "pg/settings.h"

namespace ac::pg::retention {
namespace {

// A queue of newcomers may have this fraction of the cache, or so many entries of any size.
constexpr size_t kNewcomersDivisor = 16;
constexpr int64 kFewNewcomers = 4;

constexpr int64 kManyRows = 16;
// The planner looks at a constant too, and may do so in an epoch of its own.
constexpr std::array<int64, Standing::kRegulars> kManyEpochs{3, 2};

struct Queue {
  dlist_head least_recent_first;
  int64 entries;
  int64 bytes;
};

std::array<Queue, Standing::kQueueCount> queues{};

// Some checksum bits of the entries that went lately, each in the place that others choose.
std::array<uint32, 16384> departed{};

struct Trace {
  explicit Trace(const CacheEntry& entry)
      : bits(load<uint64>(entry.key.data() + offsetof(Header, checksum))) {}

  uint32& place() const { return departed[bits % departed.size()]; }
  uint32 mark() const { return static_cast<uint32>(bits >> 32) | 1; }

  uint64 bits;
};

void join(CacheEntry& entry, Standing::Queue name) {
  entry.standing.queue = name;
  Queue& queue = queues[name];
  dlist_push_tail(&queue.least_recent_first, &entry.standing.by_use);
  ++queue.entries;
  queue.bytes += entry.bytes;
}

void leave(CacheEntry& entry) {
  Queue& queue = queues[entry.standing.queue];
  dlist_delete(&entry.standing.by_use);
  --queue.entries;
  queue.bytes -= entry.bytes;
}

CacheEntry* oldest_unpinned(Queue& queue) {
  dlist_iter iterator;
  dlist_foreach(iterator, &queue.least_recent_first) {
    CacheEntry* const entry = dlist_container(CacheEntry, standing.by_use, iterator.cur);
    if (entry->pins == 0) return entry;
  }
  return nullptr;
}

int64 total(int64 Queue::*field) {
  int64 sum = 0;
  for (const Queue& queue : queues) sum += queue.*field;
  return sum;
}

}  // namespace

void add(CacheEntry& entry, bool is_stored) {
  const Trace trace(entry);
  if (trace.place() == trace.mark()) return join(entry, Standing::kRegulars);
  join(entry, is_stored ? Standing::kStoredNewcomers : Standing::kCompiledNewcomers);
}

void remove(CacheEntry& entry) {
  leave(entry);
  const Trace trace(entry);
  trace.place() = trace.mark();
}

void set_size(CacheEntry& entry, int64 bytes) {
  queues[entry.standing.queue].bytes += bytes - std::exchange(entry.bytes, bytes);
}

bool note_taken(CacheEntry& entry) {
  const uint64 epoch = current_epoch();
  if (std::exchange(entry.standing.last_epoch, epoch) == epoch) return false;
  ++entry.standing.epochs;
  return true;
}

void note_released(CacheEntry& entry, int64 rows) {
  Standing& standing = entry.standing;
  standing.rows += rows;
  const bool is_regular = standing.queue == Standing::kRegulars || standing.rows >= kManyRows ||
                          standing.epochs >= kManyEpochs[standing.queue];
  leave(entry);
  join(entry, is_regular ? Standing::kRegulars : standing.queue);
}

CacheEntry* next_victim() {
  const size_t limit = cache_size();
  const bool is_full = static_cast<size_t>(total_bytes()) > limit;
  for (Queue& queue : queues) {
    const bool is_crowded = &queue != &queues[Standing::kRegulars] &&
                            queue.entries > kFewNewcomers &&
                            static_cast<size_t>(queue.bytes) > limit / kNewcomersDivisor;
    if (!is_full && !is_crowded) continue;
    if (CacheEntry* const entry = oldest_unpinned(queue)) return entry;
  }
  return nullptr;
}

int64 total_entries() { return total(&Queue::entries); }

int64 total_bytes() { return total(&Queue::bytes); }

}  // namespace ac::pg::retention

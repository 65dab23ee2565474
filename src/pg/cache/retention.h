// Which of this backend's automata goes next.
//
// A new one waits among the newcomers, which have a small part of the cache and are the first to
// go. It joins the regulars when it is used often, or is loaded again soon after it went. So lists
// that are used once push out only each other. Stored values wait apart from lists that a query
// compiles, of which there may be one for each row.
#pragma once

#include "pg/api.h"

extern "C" {
#include "lib/ilist.h"
}

namespace ac::pg {

struct CacheEntry;

struct Standing {
  // In the order in which they give way.
  enum Queue : uint8_t { kCompiledNewcomers, kStoredNewcomers, kRegulars, kQueueCount };

  Queue queue;
  dlist_node by_use;
  uint64 last_epoch;
  int64 epochs;
  int64 rows;
};

namespace retention {

void add(CacheEntry& entry, bool is_stored);
void remove(CacheEntry& entry);
void set_size(CacheEntry& entry, int64 bytes);
// Returns whether this is its first use in this epoch.
bool note_taken(CacheEntry& entry);
void note_released(CacheEntry& entry, int64 rows);

// An entry that is not pinned and must go for the cache to keep its limits, or null.
CacheEntry* next_victim();
int64 total_entries();
int64 total_bytes();

}  // namespace retention
}  // namespace ac::pg

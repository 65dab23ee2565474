// This is a segmented LRU cache of the backend's automata, by key. An automaton that is not stored
// in a table is a newcomer until it is loaded a second time. Newcomers are evicted first, and may
// fill only a small part of the cache.
#pragma once

#include "pg/sharing/registry.h"

extern "C" {
#include "datatype/timestamp.h"
#include "lib/ilist.h"
}

namespace ac::pg {

// A validated value and the automaton that views it.
struct CacheEntry {
  // This context owns the entry, the automaton, and the value or its mapping in shared memory.
  MemoryContext context;
  ValueKey key;
  varlena* value;
  const Automaton* automaton;
  // This is null if the value is in the backend's own memory.
  const registry::Hold* shared;
  // A small value that arrives compressed is kept in that form too, to be recognised by its bytes.
  std::string_view compressed;
  // After sharing has failed, it is not tried again before this time.
  TimestampTz next_try;

  int64 pins;
  // This is the epoch in which it was last pinned, or 0.
  uint64 epoch;
  int64 bytes;
  bool is_newcomer;
  dlist_node by_use;
};

struct CacheStats {
  int64 entries, bytes, hits, loads, evictions;
};
inline CacheStats cache_stats{};

// Returns the entry with this key, or null. The caller must still prove that its value is that one.
CacheEntry* find_entry(const ValueKey& key);
// Takes ownership of the entry's context. It replaces any entry with that key, which must not be
// pinned.
CacheEntry& add_entry(CacheEntry& entry);
// Makes the entry the most recently used. If it `is_stored` in a table, it stops being a newcomer.
void note_use(CacheEntry& entry, bool is_stored = false);

// Both evict only entries that are not pinned.
void evict_to_fit();
void evict_shared();

}  // namespace ac::pg

// This backend's automata, by key. The least recently used goes first, but newcomers, which are
// neither stored nor back for a second time, go before the rest and have a small part of the cache.
#pragma once

#include "pg/sharing/registry.h"

extern "C" {
#include "datatype/timestamp.h"
#include "lib/ilist.h"
}

namespace ac::pg {

// A validated value and the automaton that views it.
struct CacheEntry {
  // Holds the entry, and those two or their mapping.
  MemoryContext context;
  ValueKey key;
  varlena* value;
  const Automaton* automaton;
  // Null if they are in this backend's own memory.
  const registry::Hold* shared;
  // The value as it last came, if that was small and compressed.
  std::string_view compressed;
  // For a private one that could be shared.
  TimestampTz next_try;

  int64 pins;
  // When it was last taken, or 0.
  uint64 epoch;
  int64 bytes;
  bool is_newcomer;
  dlist_node by_use;
};

struct CacheStats {
  int64 entries, bytes, hits, loads, evictions;
};
inline CacheStats cache_stats{};

// The entry that a value with this key claims to be, or null.
CacheEntry* find_entry(const ValueKey& key);
// Takes over its context, and the place of any entry with its key, which must not be pinned.
CacheEntry& add_entry(CacheEntry& entry);
// Makes it the most recently used, and no newcomer if it `is_stored`.
void note_use(CacheEntry& entry, bool is_stored = false);

// Both evict only entries that are not pinned.
void evict_to_fit();
void evict_shared();

}  // namespace ac::pg

// This backend's entries, by key.
#pragma once

#include "pg/cache/entry.h"

namespace ac::pg {

// Shared automata that are smaller would save little, and use up segments.
inline constexpr size_t kSmallestShared = 256 << 10;

// The entry that a value with this key claims to be, or null.
CacheEntry* find_entry(const ValueKey& key);
// Both take over loaded.context. The key must be new, and the entry private and not pinned.
CacheEntry* add_entry(const ValueKey& key, const Loaded& loaded, bool is_stored);
void replace_with_shared(CacheEntry& entry, const Loaded& loaded);
// After its memory has changed.
void measure(CacheEntry& entry);

// Both evict only entries that are not pinned.
void evict_to_fit();
// Lets go of the shared automata whose room is wanted. An idle backend cannot, so each does this as
// a transaction ends.
void give_way_in_shared_memory();

struct CacheStats {
  int64 entries;
  int64 bytes;
  int64 hits;
  int64 loads;
  int64 evictions;
};

CacheStats cache_stats();

}  // namespace ac::pg

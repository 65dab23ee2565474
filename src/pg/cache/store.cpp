#include "pg/cache/store.h"

#include "pg/cache/hash_map.h"
#include "pg/settings.h"

namespace ac::pg {
namespace {

// Newcomers may have this fraction of the cache, or so many entries of any size.
constexpr size_t kNewcomersDivisor = 16;
constexpr int64 kFewNewcomers = 4;

HashMap<ValueKey, CacheEntry*> entries;
// In both queues, the least recently used entry comes first.
dlist_head regulars = DLIST_STATIC_INIT(regulars);
dlist_head newcomers = DLIST_STATIC_INIT(newcomers);
int64 newcomer_count = 0;
size_t newcomer_bytes = 0;

// Records the key in a small hash table, and returns true if it was there already. Without this, a
// query that cycles through more lists than the newcomers have room for would load one per row.
bool is_loaded_again(const ValueKey& key) {
  static std::array<uint32, 16384> marks{};
  const auto bits = load<uint64>(key.data() + offsetof(Header, checksum));
  const uint32 mark = static_cast<uint32>(bits >> 32) | 1;
  // Each key has two places, or two keys that shared one would keep wiping each other out.
  uint32& first = marks[bits % marks.size()];
  uint32& second = marks[(bits >> 16) % marks.size()];
  const bool is_known = first == mark || second == mark;
  first = second = mark;
  return is_known;
}

void count(const CacheEntry& entry, int64 sign) {
  cache_stats.entries += sign;
  cache_stats.bytes += sign * entry.bytes;
  if (!entry.is_newcomer) return;
  newcomer_count += sign;
  newcomer_bytes += sign * entry.bytes;
}

void join(CacheEntry& entry) {
  entry.bytes = static_cast<int64>(entry.context->mem_allocated);
  dlist_push_tail(entry.is_newcomer ? &newcomers : &regulars, &entry.by_use);
  count(entry, 1);
}

void leave(CacheEntry& entry) {
  dlist_delete(&entry.by_use);
  count(entry, -1);
}

// Evicts the oldest entries that are not pinned, for as long as is_needed() returns true.
template <class IsNeeded>
void evict_from(dlist_head& queue, bool only_shared, IsNeeded is_needed) {
  dlist_mutable_iter iterator;
  dlist_foreach_modify(iterator, &queue) {
    if (!is_needed()) return;
    CacheEntry& entry = *dlist_container(CacheEntry, by_use, iterator.cur);
    if (entry.pins > 0 || (only_shared && entry.shared == nullptr)) continue;
    entries.remove(entry.key);
    leave(entry);
    ++cache_stats.evictions;
    MemoryContextDelete(entry.context);
  }
}

}  // namespace

CacheEntry* find_entry(const ValueKey& key) {
  CacheEntry* const* const found = entries.find(key);
  return found == nullptr ? nullptr : *found;
}

CacheEntry& add_entry(CacheEntry& entry) {
  static MemoryContext parent = nullptr;
  if (parent == nullptr)
    parent = AllocSetContextCreate(TopMemoryContext, "aho_corasick cache", ALLOCSET_SMALL_SIZES);
  CacheEntry* const replaced = find_entry(entry.key);
  entries.put(entry.key, &entry);
  if (replaced != nullptr) {
    leave(*replaced);
    MemoryContextDelete(replaced->context);
  } else {
    ++cache_stats.loads;
  }
  MemoryContextSetParent(entry.context, parent);
  entry.is_newcomer = !is_loaded_again(entry.key) && entry.shared == nullptr;
  join(entry);
  return entry;
}

void note_use(CacheEntry& entry, bool is_stored) {
  leave(entry);
  if (is_stored) entry.is_newcomer = false;
  join(entry);
}

void evict_to_fit() {
  const size_t limit = cache_size();
  const auto is_full = [&] { return static_cast<size_t>(cache_stats.bytes) > limit; };
  evict_from(newcomers, false, [&] {
    return is_full() ||
           (newcomer_count > kFewNewcomers && newcomer_bytes > limit / kNewcomersDivisor);
  });
  evict_from(regulars, false, is_full);
}

void evict_shared() {
  evict_from(regulars, true, [] { return true; });
}

}  // namespace ac::pg

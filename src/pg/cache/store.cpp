#include "pg/cache/store.h"

#include "pg/cache/cache.h"

extern "C" {
#include "utils/hsearch.h"
}

namespace ac::pg {
namespace {

struct Slot {
  ValueKey key;
  CacheEntry* entry;
};

MemoryContext cache_context = nullptr;
HTAB* slots = nullptr;
dlist_head mapped = DLIST_STATIC_INIT(mapped);
int64 loads = 0;
int64 evictions = 0;

Slot* find_slot(const ValueKey& key, HASHACTION action) {
  if (cache_context == nullptr) {
    cache_context =
        AllocSetContextCreate(TopMemoryContext, "aho_corasick cache", ALLOCSET_SMALL_SIZES);
  }
  if (slots == nullptr) {
    HASHCTL control{};
    control.keysize = sizeof(ValueKey);
    control.entrysize = sizeof(Slot);
    control.hcxt = cache_context;
    slots = hash_create("aho_corasick cache index", 16, &control,
                        HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
  }
  return static_cast<Slot*>(hash_search(slots, &key, action, nullptr));
}

void install(CacheEntry& entry, const Loaded& loaded) {
  entry.loaded = loaded;
  if (loaded.context != entry.context) MemoryContextSetParent(loaded.context, entry.context);
  if (loaded.shared != nullptr) dlist_push_tail(&mapped, &entry.mapped);
  measure(entry);
}

void evict(CacheEntry& entry) {
  entry.aliases.forget_all();
  find_slot(entry.key, HASH_REMOVE);
  retention::remove(entry);
  if (entry.loaded.shared != nullptr) dlist_delete(&entry.mapped);
  ++evictions;
  MemoryContextDelete(entry.context);
}

}  // namespace

CacheEntry* find_entry(const ValueKey& key) {
  const Slot* const slot = find_slot(key, HASH_FIND);
  return slot == nullptr ? nullptr : slot->entry;
}

CacheEntry* add_entry(const ValueKey& key, const Loaded& loaded, bool is_stored) {
  MemoryContext context = loaded.context;
  if (loaded.shared == nullptr && VARSIZE(loaded.value) >= kSmallestShared) {
    context = AllocSetContextCreate(MemoryContextGetParent(context), "aho_corasick automaton",
                                    ALLOCSET_SMALL_SIZES);
  }
  auto* const entry = new (MemoryContextAlloc(context, sizeof(CacheEntry))) CacheEntry{};
  find_slot(key, HASH_ENTER)->entry = entry;
  MemoryContextSetParent(context, cache_context);
  entry->context = context;
  entry->key = key;
  entry->aliases.init(entry, context);
  retention::add(*entry, is_stored);
  install(*entry, loaded);
  ++loads;
  return entry;
}

void replace_with_shared(CacheEntry& entry, const Loaded& loaded) {
  MemoryContextDelete(entry.loaded.context);
  install(entry, loaded);
}

void measure(CacheEntry& entry) {
  retention::set_size(entry, static_cast<int64>(MemoryContextMemAllocated(entry.context, true)));
}

void evict_to_fit() {
  while (CacheEntry* const victim = retention::next_victim()) evict(*victim);
}

void give_way_in_shared_memory() {
  const bool is_over_limit = registry::is_over_limit();
  if (is_over_limit) registry::ask_for_room(0, registry::kEndOfTime);
  dlist_mutable_iter iterator;
  dlist_foreach_modify(iterator, &mapped) {
    CacheEntry* const entry = dlist_container(CacheEntry, mapped, iterator.cur);
    if (entry->pins == 0 && registry::is_unwanted(entry->loaded.shared->slot())) evict(*entry);
  }
  if (is_over_limit) registry::evict_to_limit();
}

CacheStats cache_stats() {
  // The setting may have been lowered.
  evict_to_fit();
  return {retention::total_entries(), retention::total_bytes(), CachePin::hits(), loads, evictions};
}

}  // namespace ac::pg

// Entries are found by checksum, which takes the whole value to confirm. Each also has aliases: the
// fingerprints under which it has arrived, which take a few bytes.
#include "pg/cache/cache.h"

#include "pg/bridge.h"
#include "pg/cache/aliases.h"
#include "pg/settings.h"

extern "C" {
#include "utils/hsearch.h"
}

namespace ac::pg {

// Lives in its own memory context.
struct CacheEntry {
  MemoryContext context;
  varlena* value;
  const Automaton* automaton;
  AliasList aliases;
  dlist_node by_use;
  int64 bytes;
  int64 pins;
};

namespace {

struct Slot {
  Checksum checksum;
  CacheEntry* entry;
};

MemoryContext cache_context = nullptr;
HTAB* slots = nullptr;
dlist_head least_recent_first = DLIST_STATIC_INIT(least_recent_first);
CacheStats stats{};

Slot* find_slot(const Checksum& checksum, HASHACTION action) {
  if (cache_context == nullptr) {
    cache_context =
        AllocSetContextCreate(TopMemoryContext, "aho_corasick cache", ALLOCSET_SMALL_SIZES);
  }
  if (slots == nullptr) {
    HASHCTL control{};
    control.keysize = sizeof(Checksum);
    control.entrysize = sizeof(Slot);
    control.hcxt = cache_context;
    slots = hash_create("aho_corasick cache index", 16, &control,
                        HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
  }
  return static_cast<Slot*>(hash_search(slots, &checksum, action, nullptr));
}

void measure(CacheEntry& entry) {
  const auto bytes = static_cast<int64>(MemoryContextMemAllocated(entry.context, true));
  stats.bytes += bytes - std::exchange(entry.bytes, bytes);
}

void evict_to_fit() {
  dlist_mutable_iter iterator;
  dlist_foreach_modify(iterator, &least_recent_first) {
    if (static_cast<size_t>(stats.bytes) <= cache_size()) return;
    CacheEntry* const entry = dlist_container(CacheEntry, by_use, iterator.cur);
    if (entry->pins > 0) continue;
    entry->aliases.forget_all();
    find_slot(entry->automaton->header().checksum, HASH_REMOVE);
    dlist_delete(&entry->by_use);
    --stats.entries;
    stats.bytes -= entry->bytes;
    ++stats.evictions;
    MemoryContextDelete(entry->context);
  }
}

CacheEntry* find_equal(std::string_view value) {
  const Slot* const slot =
      find_slot(call_core([&] { return read_header(value); }).checksum, HASH_FIND);
  if (slot == nullptr) return nullptr;
  const std::string_view cached = contents_of(slot->entry->value);
  constexpr size_t kSlice = size_t{1} << 20;
  if (cached.size() != value.size()) return nullptr;
  for (size_t offset = 0; offset < value.size(); offset += kSlice) {
    CHECK_FOR_INTERRUPTS();
    if (cached.substr(offset, kSlice) != value.substr(offset, kSlice)) return nullptr;
  }
  return slot->entry;
}

// Makes an entry of the current memory context. `value` may be kept if it lies there.
CacheEntry* load(varlena* value, bool may_keep) {
  auto* const entry = static_cast<CacheEntry*>(palloc0(sizeof(CacheEntry)));
  entry->context = CurrentMemoryContext;
  call_core([&] {
    entry->value = may_keep && VARATT_IS_4B_U(value) ? value : make_varlena(contents_of(value));
    auto* const host = make_in<ContextHost>(entry->context, entry->context);
    entry->automaton =
        make_in<Automaton>(entry->context, *host, contents_of(entry->value), max_compile_memory());
  });
  // A value that differs from the one with its checksum has just been refused, so the slot is new.
  find_slot(entry->automaton->header().checksum, HASH_ENTER)->entry = entry;
  MemoryContextSetParent(entry->context, cache_context);
  entry->aliases.init(entry, entry->context);
  dlist_push_tail(&least_recent_first, &entry->by_use);
  ++stats.entries;
  ++stats.loads;
  measure(*entry);
  return entry;
}

CacheEntry* find_or_load(varlena* raw) {
  // Under the caller's context until it is an entry, so that an error frees it.
  MemoryContext context =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick automaton", ALLOCSET_SMALL_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(context);
  varlena* const value = pg_detoast_datum_packed(raw);
  CacheEntry* const known = find_equal(contents_of(value));
  CacheEntry* const entry = known != nullptr ? known : load(value, value != raw);
  MemoryContextSwitchTo(caller);
  if (known != nullptr) {
    ++stats.hits;
    MemoryContextDelete(context);
  }
  return entry;
}

}  // namespace

CachePin* CachePin::create(MemoryContext context) {
  auto* const pin = static_cast<CachePin*>(MemoryContextAllocZero(context, sizeof(CachePin)));
  pin->on_reset_.func = [](void* self) { static_cast<CachePin*>(self)->hold(nullptr); };
  pin->on_reset_.arg = pin;
  MemoryContextRegisterResetCallback(context, &pin->on_reset_);
  return pin;
}

const Automaton& CachePin::open_other(varlena* value) {
  const Fingerprint fingerprint = Fingerprint::of(value);
  if (!open_known(fingerprint)) {
    hold(find_or_load(value));
    remember_as(fingerprint);
  }
  if (VARATT_IS_EXTERNAL_ONDISK(value)) {
    std::memcpy(&pointer_, VARDATA_EXTERNAL(value), sizeof pointer_);
    pointer_epoch_ = current_epoch();
  }
  return *entry_->automaton;
}

bool CachePin::open_known(const Fingerprint& fingerprint) {
  if (entry_ == nullptr || !entry_->aliases.latest_is(fingerprint)) {
    CacheEntry* const entry = AliasList::find_owner(fingerprint);
    if (entry == nullptr) return false;
    hold(entry);
  }
  ++stats.hits;
  return true;
}

const Automaton& CachePin::reopen() {
  ++stats.hits;
  return *automaton_;
}

void CachePin::remember_as(const Fingerprint& fingerprint) {
  entry_->aliases.add(fingerprint);
  measure(*entry_);
  evict_to_fit();
}

varlena* CachePin::value() const { return entry_->value; }

void CachePin::hold(CacheEntry* entry) {
  if (entry_ != nullptr) {
    --entry_->pins;
    dlist_move_tail(&least_recent_first, &entry_->by_use);
  }
  entry_ = entry;
  automaton_ = entry == nullptr ? nullptr : entry->automaton;
  pointer_epoch_ = 0;
  if (entry_ != nullptr) ++entry_->pins;
  evict_to_fit();
}

CacheStats cache_stats() {
  // The setting may have been lowered.
  evict_to_fit();
  return stats;
}

}  // namespace ac::pg

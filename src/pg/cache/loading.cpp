// Anyone can copy a header, so a key alone proves nothing. An argument gets an automaton that is
// already loaded, here or in shared memory, on one of two proofs: it has the same bytes, or it has
// the StoredIdentity of a value that had them.
#include "pg/cache/loading.h"

#include "pg/bridge.h"
#include "pg/cache/compare_bytes.h"
#include "pg/cache/fingerprint.h"
#include "pg/cache/hash_map.h"
#include "pg/settings.h"

extern "C" {
#include "access/detoast.h"
#include "access/xact.h"
}

namespace ac::pg {
namespace {

// Shared automata that are smaller would save little, and use up segments.
constexpr int64 kSmallestShared = 256 << 10;
constexpr TimestampTz kTimeBetweenTries = USECS_PER_SEC;
// Many rows may hold equal automata, each under a TOAST pointer of its own.
constexpr int64 kSparePointers = 8192;

// A TOAST pointer's ids can be reused after a vacuum, so each epoch checks its identity again.
struct KnownPointer {
  ValueKey key;
  uint64 epoch;
  std::optional<StoredIdentity> identity;
};

HashMap<varatt_external, KnownPointer> pointers;

// Returns work(), which runs in a memory context of its own. The context is deleted at once, even
// after an error, because that releases the slot that other backends may be waiting on.
template <class Work>
CacheEntry& with_scratch(Work work) {
  CacheEntry* volatile entry = nullptr;
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick loading", ALLOCSET_SMALL_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(scratch);
  PG_TRY();
  entry = &work();
  PG_FINALLY();
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(scratch);
  PG_END_TRY();
  return *entry;
}

// Makes an entry in a new memory context, and runs fill(entry) there. It is not in the cache yet.
template <class Fill>
CacheEntry& new_entry(Fill fill) {
  MemoryContext caller = MemoryContextSwitchTo(
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick automaton", ALLOCSET_SMALL_SIZES));
  CacheEntry& entry = *new (palloc(sizeof(CacheEntry))) CacheEntry{};
  entry.context = CurrentMemoryContext;
  fill(entry);
  MemoryContextSwitchTo(caller);
  return entry;
}

template <class... Arguments>
void open_automaton(CacheEntry& entry, const Arguments&... arguments) {
  entry.key = claimed_key(entry.value);
  entry.automaton = call_core([&] {
    auto* const host = make_in<ContextHost>(entry.context, entry.context);
    return make_in<Automaton>(entry.context, *host, arguments...);
  });
}

// Makes an entry for the shared copy that take_hold() returns, or returns null if there is none.
template <class TakeHold>
CacheEntry* new_shared_entry(TakeHold take_hold) {
  CacheEntry& entry = new_entry([&](CacheEntry& added) { added.shared = take_hold(); });
  if (entry.shared == nullptr) return nullptr;
  const Automaton::Parts parts = shared_copy::read(entry.shared->segment);
  entry.value = reinterpret_cast<varlena*>(const_cast<char*>(parts[0].data()) - VARHDRSZ);
  open_automaton(entry, parts);
  return &entry;
}

// Finds the key in this backend's cache, or else in shared memory. Returns null unless is_proven()
// confirms that the entry holds the caller's value.
template <class IsProven>
CacheEntry* find_or_attach(const ValueKey& key, bool may_be_shared, IsProven is_proven) {
  if (CacheEntry* const own = find_entry(key)) return is_proven(*own) ? own : nullptr;
  if (!may_be_shared) return nullptr;
  CacheEntry* const entry = new_shared_entry([&] { return registry::attach(key); });
  if (entry == nullptr || !is_proven(*entry)) return nullptr;
  entry->shared->count_hit();
  return &add_entry(*entry);
}

CacheEntry& by_contents(varlena* raw, bool may_be_shared) {
  CacheEntry& own =
      new_entry([&](CacheEntry& entry) { entry.value = pg_detoast_datum_packed(raw); });
  const std::string_view contents = contents_of(own.value);
  call_core([&] { read_header(contents); });
  CacheEntry* const found = find_or_attach(
      claimed_key(own.value),
      may_be_shared && std::ssize(contents) >= kSmallestShared && registry::open(),
      [&](const CacheEntry& entry) { return are_equal(contents, contents_of(entry.value)); });
  if (found != nullptr) return *found;

  MemoryContext caller = MemoryContextSwitchTo(own.context);
  if (own.value == raw || !VARATT_IS_4B_U(own.value))
    own.value = call_core([&] { return make_varlena(contents); });
  // If the value differs from a cached one with the same key, its checksum is wrong and this
  // raises.
  open_automaton(own, contents_of(own.value), max_compile_memory());
  MemoryContextSwitchTo(caller);
  return add_entry(own);
}

// A value newer than any that this backend has met may replace one that it maps, whose room cannot
// be used again until all have let go. Those that are still wanted are cheap to map again.
void let_go_if_newest(const StoredIdentity& identity) {
  static std::pair<uint64, CommandId> newest;
  if (std::pair(identity.transaction, identity.command) <= newest) return;
  newest = {identity.transaction, identity.command};
  evict_shared();
}

bool is_due_for_sharing(const CacheEntry& entry) {
  return entry.shared == nullptr && entry.pins == 0 &&
         entry.next_try <= GetCurrentStatementStartTimestamp();
}

// Returns the entry for a large stored value, which it shares if it can. `entry` may be null.
CacheEntry& find_and_share(varlena* pointer, const StoredIdentity& identity, CacheEntry* entry) {
  if (entry == nullptr) let_go_if_newest(identity);
  const bool is_on = registry::open();
  if (entry == nullptr && is_on) {
    if (const std::optional<ValueKey> key = registry::key_or_claim(identity))
      entry = find_or_attach(*key, true, [](const CacheEntry& /*entry*/) { return true; });
  }
  if (entry == nullptr) entry = &by_contents(pointer, is_on);
  if (is_due_for_sharing(*entry)) {
    entry->next_try = GetCurrentStatementStartTimestamp() + kTimeBetweenTries;
    const auto share = [&] { return registry::share(entry->key, *entry->automaton); };
    if (CacheEntry* const shared = is_on ? new_shared_entry(share) : nullptr)
      entry = &add_entry(*shared);
  }
  if (entry->shared != nullptr) entry->shared->add_identity(identity);
  return *entry;
}

}  // namespace

CacheEntry& entry_for_stored(varlena* pointer) {
  varatt_external place;
  VARATT_EXTERNAL_GET_POINTER(place, pointer);
  const KnownPointer* const known = pointers.find(place);
  CacheEntry* entry = known == nullptr ? nullptr : find_entry(known->key);
  if (entry != nullptr && known->epoch == current_epoch()) return *entry;

  const std::optional<StoredIdentity> identity = StoredIdentity::of(pointer);
  if (entry != nullptr && (!identity || identity != known->identity)) entry = nullptr;
  if (identity && !identity->is_temporary && identity->raw_size >= kSmallestShared) {
    if (entry == nullptr || is_due_for_sharing(*entry))
      entry = &with_scratch([&]() -> auto& { return find_and_share(pointer, *identity, entry); });
  } else if (entry == nullptr) {
    entry = &with_scratch([&]() -> auto& { return by_contents(pointer, false); });
  }
  note_use(*entry, true);
  if (pointers.size() > kSparePointers + 2 * cache_stats.entries) pointers.clear();
  pointers.put(place, {entry->key, current_epoch(), identity});
  return *entry;
}

CacheEntry& entry_for_contents(varlena* value) {
  return with_scratch([&]() -> auto& { return by_contents(value, true); });
}

}  // namespace ac::pg

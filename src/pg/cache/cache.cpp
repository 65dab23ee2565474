#include "pg/cache/cache.h"

#include "pg/cache/hash_map.h"
#include "pg/cache/loading.h"

extern "C" {
#include "access/detoast.h"
}

namespace ac::pg {
namespace {

constexpr int64 kSpareSightings = 4096;

// The values of these sightings have been compared in full with their entries, in this epoch.
HashMap<Sighting, bool> sightings;
uint64 sightings_epoch = 0;

bool has_bytes_of(const CacheEntry& entry, const varlena* value) {
  if (!VARATT_IS_COMPRESSED(value)) return contents_of(value) == contents_of(entry.value);
  return contents_of(value) == entry.compressed;
}

}  // namespace

CachePin* CachePin::create(MemoryContext context, void* expression) {
  auto* const pin = static_cast<CachePin*>(MemoryContextAllocZero(context, sizeof(CachePin)));
  pin->expression_ = expression;
  pin->on_reset_.func = [](void* self) { static_cast<CachePin*>(self)->hold(nullptr); };
  pin->on_reset_.arg = pin;
  MemoryContextRegisterResetCallback(context, &pin->on_reset_);
  return pin;
}

const Automaton& CachePin::open_other(varlena* value) {
  if (VARATT_IS_EXTERNAL_INDIRECT(value)) {
    varatt_indirect indirect;
    VARATT_EXTERNAL_GET_POINTER(indirect, value);
    value = indirect.pointer;
  }
  if (value == value_) return reopen();
  if (!VARATT_IS_EXTERNAL(value))
    return Sighting::is_needed_for(value) ? open_large(value) : open_small(value);
  // The address of an expanded value says nothing of its contents.
  if (!VARATT_IS_EXTERNAL_ONDISK(value)) return take(entry_for_contents(value));
  take(entry_for_stored(value));
  std::memcpy(&pointer_, VARDATA_EXTERNAL(value), sizeof pointer_);
  pointer_epoch_ = current_epoch();
  return *automaton_;
}

const Automaton& CachePin::open_small(varlena* value) {
  if (entry_ != nullptr && has_bytes_of(*entry_, value)) return reopen();
  CacheEntry* const claimed = find_entry(claimed_key(value));
  if (claimed != nullptr && has_bytes_of(*claimed, value)) return take(*claimed);
  CacheEntry& entry = entry_for_contents(value);
  if (VARATT_IS_COMPRESSED(value)) {
    const std::string_view bytes = contents_of(value);
    char* const copy = static_cast<char*>(MemoryContextAlloc(entry.context, bytes.size()));
    if (!entry.compressed.empty()) pfree(const_cast<char*>(entry.compressed.data()));
    entry.compressed = {copy, bytes.copy(copy, bytes.size())};
  }
  return take(entry);
}

const Automaton& CachePin::open_large(varlena* value) {
  if (origin_.context == 0)
    origin_ = expression_ != nullptr ? Origin::of(expression_, true) : Origin::of(this, false);
  const Sighting sighting = Sighting::of(value, origin_);
  if (std::memcmp(&sighting, &sighting_, sizeof sighting) == 0) return reopen();
  if (std::exchange(sightings_epoch, sighting.epoch) != sighting.epoch ||
      sightings.size() > kSpareSightings + 2 * cache_stats.entries) {
    sightings.clear();
  }
  if (sightings.find(sighting) == nullptr || !open_known(sighting.key)) {
    CacheEntry& entry = entry_for_contents(value);
    sightings.put(sighting, true);
    take(entry);
  }
  sighting_ = sighting;
  return *automaton_;
}

bool CachePin::open_known(const ValueKey& key) {
  CacheEntry* const entry = find_entry(key);
  if (entry != nullptr) take(*entry);
  return entry != nullptr;
}

varlena* CachePin::lend_value() const {
  auto* const loan = static_cast<MemoryContextCallback*>(palloc(sizeof(MemoryContextCallback)));
  loan->func = [](void* entry) {
    if (--static_cast<CacheEntry*>(entry)->pins == 0) evict_to_fit();
  };
  loan->arg = entry_;
  ++entry_->pins;
  MemoryContextRegisterResetCallback(CurrentMemoryContext, loan);
  return value_;
}

const Automaton& CachePin::take(CacheEntry& entry) {
  const uint64 last_taken = std::exchange(entry.epoch, current_epoch());
  if (last_taken != 0) ++cache_stats.hits;
  if (last_taken != entry.epoch && entry.shared != nullptr) entry.shared->touch();
  ++entry.pins;
  hold(&entry);
  return *automaton_;
}

// Releases the entry that was held, and holds `entry`, whose pin count the caller has raised.
void CachePin::hold(CacheEntry* entry) {
  if (entry_ != nullptr) {
    --entry_->pins;
    note_use(*entry_);
  }
  entry_ = entry;
  automaton_ = entry == nullptr ? nullptr : entry->automaton;
  value_ = entry == nullptr ? nullptr : entry->value;
  pointer_epoch_ = sighting_.epoch = 0;
  evict_to_fit();
}

}  // namespace ac::pg

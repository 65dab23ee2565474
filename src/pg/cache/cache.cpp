// Entries are found by checksum, which takes the whole value to confirm. Each also has aliases: the
// fingerprints under which it has arrived, which take a few bytes.
#include "pg/cache/cache.h"

#include "pg/cache/call_serial.h"
#include "pg/cache/loading.h"
#include "pg/cache/store.h"

extern "C" {
#include "access/detoast.h"
}

namespace ac::pg {

CachePin* CachePin::create(MemoryContext context, void* call) {
  auto* const pin = static_cast<CachePin*>(MemoryContextAllocZero(context, sizeof(CachePin)));
  pin->call_ = call;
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
  if (Sighting::is_needed_for(value)) return open_large(value);
  open_as(Fingerprint::of(value), value);
  if (VARATT_IS_EXTERNAL_ONDISK(value)) {
    std::memcpy(&pointer_, VARDATA_EXTERNAL(value), sizeof pointer_);
    pointer_epoch_ = current_epoch();
  }
  return *automaton_;
}

const Automaton& CachePin::open_large(varlena* value) {
  if (call_serial_ == 0)
    call_serial_ = call_ != nullptr ? serial_of_call(call_) : new_call_serial();
  const Sighting sighting = Sighting::of(value, call_serial_);
  const uint64 epoch = current_epoch();
  if (sighting_epoch_ == epoch && std::memcmp(&sighting, &sighting_, sizeof sighting) == 0) {
    return reopen();
  }
  open_as(sighting.fingerprint(), value);
  sighting_ = sighting;
  sighting_epoch_ = epoch;
  return *automaton_;
}

bool CachePin::open_known(const Fingerprint& fingerprint) {
  if (entry_ == nullptr || !entry_->aliases.latest_is(fingerprint)) {
    CacheEntry* const entry = AliasList::find_owner(fingerprint);
    if (entry == nullptr) return false;
    share_if_due(*entry);
    hold(entry);
  }
  reopen();
  return true;
}

void CachePin::open_as(const Fingerprint& fingerprint, varlena* value) {
  if (open_known(fingerprint)) return;
  const std::optional<StoredIdentity> identity = StoredIdentity::of(value);
  const Found found = find_or_load(value, identity);
  share_if_due(*found.entry);
  hold(found.entry);
  if (!found.is_new) reopen();
  remember_as(fingerprint, identity);
}

void CachePin::remember_as(const Fingerprint& fingerprint,
                           const std::optional<StoredIdentity>& identity) {
  entry_->aliases.add(fingerprint, identity);
  measure(*entry_);
  evict_to_fit();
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

void CachePin::hold(CacheEntry* entry) {
  if (entry_ != nullptr) {
    --entry_->pins;
    retention::note_released(*entry_, std::exchange(rows_, 0));
  }
  entry_ = entry;
  automaton_ = entry == nullptr ? nullptr : entry->loaded.automaton;
  value_ = entry == nullptr ? nullptr : entry->loaded.value;
  pointer_epoch_ = sighting_epoch_ = 0;
  if (entry != nullptr) {
    ++entry->pins;
    if (retention::note_taken(*entry) && entry->loaded.shared != nullptr) {
      registry::touch(entry->loaded.shared->slot());
    }
  }
  evict_to_fit();
}

}  // namespace ac::pg

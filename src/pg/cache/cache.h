// This backend's loaded automata. Searches always read a validated copy, its own or the server's,
// never the bytes that a caller hands in. Everything is for outside call_core().
#pragma once

#include "core/automaton/automaton.h"
#include "pg/cache/fingerprint.h"
#include "pg/sharing/stored_identity.h"

namespace ac::pg {

struct CacheEntry;

// Holds one entry in the cache until it takes another or its memory context is reset.
class CachePin {
 public:
  // `call` is the plan's node for the call that the pin serves, if there is one.
  static CachePin* create(MemoryContext context, void* call = nullptr);
  // Uses of an automaton that was already held, by all pins.
  static int64 hits() { return hit_count; }

  // Takes the automaton that `value` holds, in whatever form it comes, loading it if need be.
  const Automaton& open(varlena* value) {
    // Row after row brings the same TOAST pointer, so this much is inline.
    if (VARATT_IS_EXTERNAL_ONDISK(value) && pointer_epoch_ == current_epoch() &&
        std::memcmp(VARDATA_EXTERNAL(value), &pointer_, sizeof pointer_) == 0) {
      return reopen();
    }
    return open_other(value);
  }
  // Takes the automaton remembered under `fingerprint`, if there is one.
  bool open_known(const Fingerprint& fingerprint);
  // The automaton held, for a caller that knows its value has not changed.
  const Automaton& reopen() {
    ++hit_count;
    ++rows_;
    return *automaton_;
  }
  void remember_as(const Fingerprint& fingerprint) { remember_as(fingerprint, std::nullopt); }

  // The value of the automaton held. It stays where it is for as long as it is held.
  varlena* value() const { return value_; }
  // The same, but it also stays for as long as a copy in the current memory context would.
  varlena* lend_value() const;

 private:
  const Automaton& open_other(varlena* value);
  const Automaton& open_large(varlena* value);
  void open_as(const Fingerprint& fingerprint, varlena* value);
  void remember_as(const Fingerprint& fingerprint, const std::optional<StoredIdentity>& identity);
  void hold(CacheEntry* entry);

  static inline int64 hit_count = 0;

  CacheEntry* entry_;
  const Automaton* automaton_;
  varlena* value_;
  // Since it took the entry.
  int64 rows_;
  // Each stands for the entry in its epoch, which is 0 if there is none.
  varatt_external pointer_;
  uint64 pointer_epoch_;
  Sighting sighting_;
  uint64 sighting_epoch_;
  void* call_;
  // 0 until a sighting needs it.
  uint64 call_serial_;
  MemoryContextCallback on_reset_;
};

}  // namespace ac::pg

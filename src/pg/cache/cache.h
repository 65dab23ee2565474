// This folder keeps a backend's loaded automata. Anyone can pass any bytes as an automaton, so a
// search never reads its argument directly. It reads a validated copy, which is this backend's own
// or a shared one (pg/sharing).
//
// Validating or even comparing a large value on every row would cost far more than the search. So a
// CachePin recognises an argument that it has seen: a TOAST pointer by the pointer, a small value
// by its bytes, and a large one in memory by a Sighting (fingerprint.h). Only an unknown argument
// goes to loading.h, which finds or adds its entry in store.h.
//
// For example, in ac_contains(body, (SELECT automaton FROM lists)) the first row brings a TOAST
// pointer, and the value is fetched, validated and cached. Later rows bring the same pointer, and
// cost one comparison of 16 bytes.
//
// Call everything in this folder outside call_core().
#pragma once

#include "pg/cache/fingerprint.h"
#include "pg/cache/store.h"

namespace ac::pg {

// Holds one entry in the cache until it takes another or its memory context is reset.
class CachePin {
 public:
  // `expression` is the plan's node that gives the pin its values, if there is one.
  static CachePin* create(MemoryContext context, void* expression = nullptr);

  // Pins and returns the automaton in `value`, which may be toasted. It is loaded if need be.
  const Automaton& open(varlena* value) {
    // Row after row brings the same TOAST pointer, so this much is inline.
    if (VARATT_IS_EXTERNAL_ONDISK(value) && pointer_epoch_ == current_epoch() &&
        std::memcmp(VARDATA_EXTERNAL(value), &pointer_, sizeof pointer_) == 0) {
      return reopen();
    }
    return open_other(value);
  }
  // Pins the automaton that had this key(). Returns false if it is no longer in the cache.
  bool open_known(const ValueKey& key);
  // Returns the pinned automaton, to a caller that knows that its argument has not changed.
  const Automaton& reopen() {
    ++cache_stats.hits;
    return *automaton_;
  }

  const ValueKey& key() const { return entry_->key; }
  // Returns the pinned automaton's bytea, which stays valid for as long as it is pinned.
  varlena* value() const { return value_; }
  // Returns the same, and keeps it valid until the current memory context is reset.
  varlena* lend_value() const;

 private:
  const Automaton& open_other(varlena* value);
  const Automaton& open_small(varlena* value);
  const Automaton& open_large(varlena* value);
  const Automaton& take(CacheEntry& entry);
  void hold(CacheEntry* entry);

  CacheEntry* entry_;
  const Automaton* automaton_;
  varlena* value_;
  // The pointer and the sighting each identify the entry, but only during their epoch. An epoch of
  // 0 means that there is none.
  varatt_external pointer_;
  uint64 pointer_epoch_;
  Sighting sighting_;
  void* expression_;
  // This stays zero until a sighting first needs it.
  Origin origin_;
  MemoryContextCallback on_reset_;
};

}  // namespace ac::pg

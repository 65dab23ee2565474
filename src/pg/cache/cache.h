// This backend's loaded automata. Searches always read a validated copy, its own or the server's,
// never the bytes that a caller hands in. Everything is for outside call_core().
#pragma once

#include "pg/cache/fingerprint.h"
#include "pg/cache/store.h"

namespace ac::pg {

// Holds one entry in the cache until it takes another or its memory context is reset.
class CachePin {
 public:
  // `expression` is the plan's node that gives the pin its values, if there is one.
  static CachePin* create(MemoryContext context, void* expression = nullptr);

  // Takes the automaton that `value` holds, in whatever form it comes, loading it if need be.
  const Automaton& open(varlena* value) {
    // Row after row brings the same TOAST pointer, so this much is inline.
    if (VARATT_IS_EXTERNAL_ONDISK(value) && pointer_epoch_ == current_epoch() &&
        std::memcmp(VARDATA_EXTERNAL(value), &pointer_, sizeof pointer_) == 0) {
      return reopen();
    }
    return open_other(value);
  }
  // Takes the automaton that had this key(), if it is still in the cache.
  bool open_known(const ValueKey& key);
  // The automaton held, for a caller that knows its value has not changed.
  const Automaton& reopen() {
    ++cache_stats.hits;
    return *automaton_;
  }

  const ValueKey& key() const { return entry_->key; }
  // The value of the automaton held. It stays where it is for as long as it is held.
  varlena* value() const { return value_; }
  // The same, but it also stays for as long as a copy in the current memory context would.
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
  // Each stands for the entry in its epoch, which is 0 if there is none.
  varatt_external pointer_;
  uint64 pointer_epoch_;
  Sighting sighting_;
  void* expression_;
  // Zeros until a sighting needs it.
  Origin origin_;
  MemoryContextCallback on_reset_;
};

}  // namespace ac::pg

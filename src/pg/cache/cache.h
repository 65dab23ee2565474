// This backend's loaded automata. Searches always read the validated copy here, never the bytes
// that a caller hands in. Everything is for outside call_core().
#pragma once

#include "core/match/automaton.h"
#include "pg/cache/fingerprint.h"

namespace ac::pg {

struct CacheEntry;

// Holds one entry in the cache until it takes another or its memory context is reset.
class CachePin {
 public:
  static CachePin* create(MemoryContext context);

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
  const Automaton& reopen();
  void remember_as(const Fingerprint& fingerprint);

  // The value of the automaton held.
  varlena* value() const;

 private:
  const Automaton& open_other(varlena* value);
  void hold(CacheEntry* entry);

  CacheEntry* entry_;
  const Automaton* automaton_;
  // A TOAST pointer that stands for the entry in that epoch, which is 0 if there is none.
  varatt_external pointer_;
  uint64 pointer_epoch_;
  MemoryContextCallback on_reset_;
};

struct CacheStats {
  int64 entries;
  int64 bytes;
  int64 hits;
  int64 loads;
  int64 evictions;
};

CacheStats cache_stats();

}  // namespace ac::pg

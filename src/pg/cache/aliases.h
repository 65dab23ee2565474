#pragma once

#include "pg/cache/fingerprint.h"
#include "pg/sharing/stored_identity.h"

extern "C" {
#include "lib/ilist.h"
}

namespace ac::pg {

struct CacheEntry;

// The fingerprints known to stand for one cache entry.
class AliasList {
 public:
  static CacheEntry* find_owner(const Fingerprint& fingerprint);

  void init(CacheEntry* owner, MemoryContext context);
  // A TOAST pointer with no `identity` lasts for this epoch only.
  void add(const Fingerprint& fingerprint, const std::optional<StoredIdentity>& identity);
  // A quicker find_owner() for row after row with one value.
  bool latest_is(const Fingerprint& fingerprint);
  void forget_all();

 private:
  struct Alias;
  struct Slot;

  static Slot* find_slot(uint64 hash, int action);
  static void forget(Alias* alias);

  CacheEntry* owner_;
  MemoryContext context_;
  dlist_head oldest_first_;
  int count_;
};

}  // namespace ac::pg

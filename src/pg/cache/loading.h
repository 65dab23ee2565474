// Getting an entry for a value that no fingerprint has recognised, and sharing it.
#pragma once

#include "pg/cache/entry.h"

namespace ac::pg {

struct Found {
  CacheEntry* entry;
  bool is_new;
};

// The entry is not pinned. `identity` is that of `value`, if it has one.
Found find_or_load(varlena* value, const std::optional<StoredIdentity>& identity);

// Moves a private entry to shared memory, if it is in repeated use and has not tried just now.
void share_if_due(CacheEntry& entry);

}  // namespace ac::pg

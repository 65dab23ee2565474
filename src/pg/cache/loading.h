// Getting the entry for a value, loading and sharing it if need be. The entry is not pinned.
#pragma once

#include "pg/cache/store.h"

namespace ac::pg {

// For a TOAST pointer, which is fetched only if neither this backend nor the server knows it.
CacheEntry& entry_for_stored(varlena* pointer);
// For a value in any other form, which is read whole.
CacheEntry& entry_for_contents(varlena* value);

}  // namespace ac::pg

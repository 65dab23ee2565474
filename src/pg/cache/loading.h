// These return the cache's entry for a value, which they load and share if need be. They do not pin
// it.
#pragma once

#include "pg/cache/store.h"

namespace ac::pg {

// Takes a TOAST pointer, and fetches its value only if no backend is known to have loaded it.
CacheEntry& entry_for_stored(varlena* pointer);
// Takes a value in any other form, and reads all of it.
CacheEntry& entry_for_contents(varlena* value);

}  // namespace ac::pg

#pragma once

#include "pg/cache/aliases.h"
#include "pg/cache/retention.h"
#include "pg/sharing/shared_copy.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace ac::pg {

// A validated value and the automaton that views it.
struct Loaded {
  // Holds them, or their mapping.
  MemoryContext context;
  varlena* value;
  const Automaton* automaton;
  // Null if they are in this backend's own memory.
  SharedCopy* shared;
};

struct CacheEntry {
  // Holds the entry and its aliases. It is loaded.context, or for a large value that one's parent,
  // so that a shared copy can take a private one's place.
  MemoryContext context;
  ValueKey key;
  Loaded loaded;
  AliasList aliases;
  Standing standing;
  int64 bytes;
  int64 pins;

  // Among the entries that are shared.
  dlist_node mapped;
  // For one that is not shared yet, and could be.
  struct Candidacy {
    // Or when it was loaded.
    registry::Tick last_try;
    TimestampTz next_try;
  };
  std::optional<Candidacy> candidacy;
};

}  // namespace ac::pg

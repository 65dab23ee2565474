// Finding and publishing the server's shared automata, each in a segment of its own. What keeps one
// from being shared is logged, and is not an error.
#pragma once

#include <span>

#include "pg/sharing/shared_copy.h"
#include "pg/sharing/stored_identity.h"

namespace ac::pg {

struct Slot;

namespace registry {

// A slot and its mapping, both given back with the memory context that they were taken in, or when
// the backend exits.
struct Hold {
  void count_hit() const;
  void touch() const;
  // For a stored value that is known to have its bytes.
  void add_identity(const StoredIdentity& identity) const;

  Slot* slot;
  dsm_segment* segment;
  MemoryContextCallback on_reset;
};

// Whether sharing is on and works. The next three need that.
bool open();
// The key of a stored value that is shared. Otherwise the caller is to load it, and backends that
// meet it meanwhile wait here until the caller's memory context goes.
std::optional<ValueKey> key_or_claim(const StoredIdentity& identity);
// Null if there is none. The caller must show that its value is this one before it lets anything be
// learnt from it.
const Hold* attach(const ValueKey& key);
// Publishes a validated automaton, unless another backend has. Null on failure.
const Hold* share(const ValueKey& key, const Automaton& automaton);

struct Listing {
  int64 keywords, bytes, backends, hits;
  bool rebuilt;
};

// The most recently used first, in the current memory context.
std::span<const Listing> list();

}  // namespace registry
}  // namespace ac::pg

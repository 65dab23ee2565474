// This folder lets all connections read one copy of a large stored automaton. Each copy is in a
// read-only segment of dynamic shared memory (segments.h, shared_copy.h), and one small table in
// shared memory lists them (slots.h). This header is what pg/cache calls.
//
// For example, connection A searches with a 20 MB automaton from a table. key_or_claim() finds no
// slot for that stored value, so A takes one, loads the value, and publishes it with share().
// Connection B, which has waited in key_or_claim() meanwhile, gets the key and calls attach(). It
// never fetches the 20 MB.
//
// Sharing only saves memory and time. So whatever prevents it is logged and is not an error, and
// the connection keeps a private copy.
#pragma once

#include <span>

#include "pg/sharing/shared_copy.h"
#include "pg/sharing/stored_identity.h"

namespace ac::pg {

struct Slot;

namespace registry {

// A backend's reference to a slot, with its mapping of the segment. Both are released when the
// memory context that they were taken in is reset, or when the backend exits.
struct Hold {
  void count_hit() const;
  void touch() const;
  // Records that a stored value has this automaton's bytes, so that others need not fetch it.
  void add_identity(const StoredIdentity& identity) const;

  Slot* slot;
  dsm_segment* segment;
  MemoryContextCallback on_reset;
};

// Returns true if sharing is on and works. The next three functions require that.
bool open();
// Returns the key of a stored value if it is shared. Otherwise the caller should load it, and other
// backends that ask for it wait here until the caller's memory context is reset.
std::optional<ValueKey> key_or_claim(const StoredIdentity& identity);
// Maps the automaton with this key, or returns null. Anyone can copy a key, so the caller must
// prove that its own value is this one before it searches with it.
const Hold* attach(const ValueKey& key);
// Publishes a validated automaton, unless another backend has. Returns null on failure.
const Hold* share(const ValueKey& key, const Automaton& automaton);

struct Listing {
  int64 keywords, bytes, backends, hits;
  bool rebuilt;
};

// Describes the shared automata, the most recently used first, in the current memory context.
std::span<const Listing> list();

}  // namespace registry
}  // namespace ac::pg

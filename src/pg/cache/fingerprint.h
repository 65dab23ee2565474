// These types recognise a value that has been seen before, without reading all of it.
#pragma once

#include "pg/sharing/stored_identity.h"

namespace ac::pg {

// Returns a number that changes with every statement from the client and every transaction. It is
// never 0.
uint64 current_epoch();
void start_counting_epochs();

// Reads the key from the header of a value in memory, compressed or not, without validating it.
ValueKey claimed_key(const varlena* value);

// Identifies the place in a plan that a value comes from. Each partition has its own copy of a
// call, but the copies have one origin.
struct Origin {
  // `chunk` is a node of a plan if `is_node`, and otherwise any memory from palloc.
  static Origin of(void* chunk, bool is_node);

  // This number tells the memory context from every other, even one at the same address. It is
  // never 0.
  uint64 context;
  uint64 source;
};

// A fingerprint of a value in memory that is too large to compare on every row.
//
// Freed memory is used again, so another value can come at the same address, and anyone can copy a
// header. So a sighting holds only for the epoch, origin and role in which the value was compared
// whole, and it has samples of the bytes that the header does not give away.
struct Sighting {
  // Comparing this much costs a fraction of searching a short row.
  static bool is_needed_for(const varlena* value) { return VARSIZE_ANY(value) > 4096; }
  static Sighting of(const varlena* value, Origin origin);

  uint64 epoch;
  const varlena* address;
  Origin origin;
  Oid role;
  uint32 size;
  ValueKey key;
  std::array<uint64, 8> samples;
};

}  // namespace ac::pg

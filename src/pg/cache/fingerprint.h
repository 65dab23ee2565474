// Recognising a value that has been seen before, without reading it all.
#pragma once

#include "pg/sharing/stored_identity.h"

namespace ac::pg {

// Changes with every statement from the client and every transaction. Never 0.
uint64 current_epoch();
void start_counting_epochs();

// What a value in memory, compressed or not, says its key is.
ValueKey claimed_key(const varlena* value);

// Where in a plan a value comes from. Each partition has its own copy of a call, but one origin.
struct Origin {
  // Of a node of a plan, or of any other chunk of memory if it is not `is_node`.
  static Origin of(void* chunk, bool is_node);

  // Tells its memory context from every other, even one at the same address. Never 0.
  uint64 context;
  uint64 source;
};

// A value in memory that is too large to compare on every row.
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

// Backends can name a value to one another in two ways: by its checksum, or by where it is stored.
#pragma once

#include "core/format/envelope.h"
#include "pg/api.h"

namespace ac::pg {

// The start of a value, up to the end of its checksum. It identifies a value that has been
// validated, but an unchecked value can carry any key.
using ValueKey = std::array<char, offsetof(Header, flags)>;

// Names one writing of an out-of-line value, for every backend and for as long as the server runs.
//
// A TOAST pointer does not: its value's id can be given out again, and so can the ids of its table
// and database. But TOAST chunks are never updated, and the command that wrote the first of them
// put nothing else in its place. A copy of a database has the same identities for the same bytes.
struct StoredIdentity {
  // Reads the header of the first chunk. Returns nothing if `value` is not in a TOAST table that is
  // a heap.
  static std::optional<StoredIdentity> of(const varlena* value);

  bool operator==(const StoredIdentity&) const = default;

  uint64 transaction;
  CommandId command;
  Oid database;
  Oid table;
  Oid file;
  uint32 block;
  uint16 line;
  bool is_temporary;
  Oid value;
  int32 raw_size;
  uint32 stored_size_and_method;
};

}  // namespace ac::pg

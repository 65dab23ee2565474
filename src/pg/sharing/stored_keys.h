// Which value lies where: what spares a backend from fetching a value that another has read whole.
#pragma once

#include "pg/cache/fingerprint.h"
#include "pg/sharing/stored_identity.h"

namespace ac::pg::stored_keys {

// For a value that this backend has fetched, and validated or compared whole with a valid one.
void record(const StoredIdentity& identity, const ValueKey& key);
std::optional<ValueKey> find(const StoredIdentity& identity);

// Backends that meet a value together let one of them load it. This returns at once for the first,
// and for the others when that one calls end_turn() or exits, or after some seconds.
void take_turn(const StoredIdentity& identity);
void end_turn();

}  // namespace ac::pg::stored_keys

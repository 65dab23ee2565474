// Recognising a value that has been seen before, without reading it all.
#pragma once

#include "pg/api.h"

namespace ac::pg {

// Changes with every statement from the client and every transaction. Never 0.
uint64 current_epoch();
void start_counting_epochs();

// Equal fingerprints in one epoch stand for the same automaton.
struct Fingerprint {
  enum class Kind : uint8_t {
    // All the bytes of a small value: good in any epoch.
    kWhole,
    // Its identifier could be reused after a vacuum, so another epoch checks toast_start() too.
    kToastPointer,
    // The address and header of a large value in memory. The header holds its size and checksum,
    // and so identifies it, unless it is damaged. The address, and a whole comparison in each
    // epoch,
    // are there to report damage.
    kStart,
    // All the arguments of a call of ac_compile.
    kArguments,
  };

  static Fingerprint of(const varlena* value);

  uint64 hash() const;
  bool operator==(const Fingerprint&) const = default;

  Kind kind;
  const void* address;
  std::string_view bytes;
};

// The stored bytes that hold an out-of-line value's header, still compressed if it is: an lz4 value
// would be fetched whole to decompress any of it.
std::string_view toast_start(const Fingerprint& pointer);

}  // namespace ac::pg

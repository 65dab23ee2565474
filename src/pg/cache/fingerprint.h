// Recognising a value that has been seen before, without reading it all.
#pragma once

#include "core/format/envelope.h"
#include "pg/api.h"

namespace ac::pg {

// Changes with every statement from the client and every transaction. Never 0.
uint64 current_epoch();
void start_counting_epochs();

// The start of a value, up to the end of its checksum. It identifies a value that has been
// validated. Of any other it is only a claim.
using ValueKey = std::array<char, offsetof(Header, flags)>;

// Equal fingerprints in one epoch stand for the same automaton.
struct Fingerprint {
  enum class Kind : uint8_t {
    // All the bytes of a small value: good in any epoch.
    kWhole,
    // Its identifier could be reused after a vacuum, so another epoch checks its StoredIdentity.
    kToastPointer,
    // The bytes of a Sighting.
    kSighting,
    // Stands for the arguments of a call of ac_compile.
    kArguments,
  };

  // Of a TOAST pointer or a small value.
  static Fingerprint of(const varlena* value);

  uint64 hash() const;
  bool operator==(const Fingerprint&) const = default;

  Kind kind;
  std::string_view bytes;
};

// A value in memory that is too large to compare on every row, as one call in a query sees it.
//
// Freed memory is used again, so another value can come at the same address, and anyone can copy a
// header. So a sighting holds only for the call and the role that compared the value whole, and it
// has samples of the bytes that the header does not give away.
struct Sighting {
  static bool is_needed_for(const varlena* value) { return VARSIZE_ANY(value) > kLargestWhole; }
  static Sighting of(const varlena* value, uint64 call);

  Fingerprint fingerprint() const {
    return {Fingerprint::Kind::kSighting, {reinterpret_cast<const char*>(this), sizeof *this}};
  }

  // Comparing this much costs a fraction of searching a short row.
  static constexpr size_t kLargestWhole = 4096;

  const varlena* address;
  uint64 call;
  Oid role;
  uint32 size;
  std::array<char, sizeof(Header)> header;
  std::array<uint64, 8> samples;
};
static_assert(std::has_unique_object_representations_v<Sighting>);

}  // namespace ac::pg

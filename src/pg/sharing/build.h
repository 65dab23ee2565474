#pragma once

#include "pg/api.h"

namespace ac::pg {

// What a segment's bytes depend on, beside the value. They are not checked when they are mapped, so
// a build maps only its own, and can change their layout freely. Any build can evict them.
struct Build {
  // Empty if the linker gave this library no build id.
  static const std::optional<Build>& own();

  bool operator==(const Build&) const = default;

  std::array<char, 20> id;
  uint32 unicode;
};

}  // namespace ac::pg

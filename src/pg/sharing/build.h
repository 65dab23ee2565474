#pragma once

#include "pg/api.h"

namespace ac::pg {

// Identifies a build of this library and its Unicode version. A segment is not validated when it is
// mapped, so a build maps only the segments that it wrote. Any build can evict them.
struct Build {
  // Returns nothing if the linker gave this library no build id.
  static const std::optional<Build>& own();

  bool operator==(const Build&) const = default;

  std::array<char, 20> id;
  uint32 unicode;
};

}  // namespace ac::pg

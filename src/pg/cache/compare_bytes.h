// These comparisons of long values can be cancelled. Call them outside call_core().
#pragma once

#include "pg/api.h"

namespace ac::pg {

// Compares two runs of bytes of equal length, as memcmp does.
inline int compare_bytes(std::string_view left, std::string_view right) {
  constexpr size_t kSlice = size_t{1} << 20;
  for (size_t offset = 0; offset < left.size(); offset += kSlice) {
    CHECK_FOR_INTERRUPTS();
    const int order = left.substr(offset, kSlice).compare(right.substr(offset, kSlice));
    if (order != 0) return order;
  }
  return 0;
}

inline bool are_equal(std::string_view left, std::string_view right) {
  return left.size() == right.size() &&
         (left.data() == right.data() || compare_bytes(left, right) == 0);
}

}  // namespace ac::pg

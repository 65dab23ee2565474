// Sorts that can be cancelled.
#pragma once

#include <functional>

#include "core/base/buffer.h"

namespace ac {

template <class T, class Less>
void paced_sort(Host& host, Buffer<T>& values, Less less) {
  std::sort(values.begin(), values.end(), [&](const T& left, const T& right) {
    host.pace();
    return less(left, right);
  });
}

// Sorts, and keeps one of each value. Takes time linear in their number.
void sort_distinct(Host& host, Buffer<uint32_t>& values);

}  // namespace ac

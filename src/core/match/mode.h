#pragma once

#include <cstdint>

namespace ac {

enum class Mode : uint8_t {
  kOverlapping,      // every occurrence of every entry
  kLeftmostLongest,  // no overlaps: the earliest start, then the longest, then the lowest id
  kLeftmostFirst,    // no overlaps: the earliest start, then the lowest id
};

}  // namespace ac

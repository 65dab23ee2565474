#pragma once

#include <numeric>

#include "core/compile/pattern.h"
#include "core/format/prefix_filter.h"

namespace ac {

// How many patterns have each length, as far as a screen or a filter reads.
class LengthCounts {
 public:
  static constexpr uint32_t kLongest = PrefixFilter::kWidest;

  LengthCounts(Host& host, const PatternSet& patterns) {
    for (const Pattern& pattern : patterns.patterns()) {
      host.pace();
      ++shorter_than_[std::min(pattern.length, kLongest) + 1];
    }
    std::partial_sum(shorter_than_.begin(), shorter_than_.end(), shorter_than_.begin());
  }

  size_t total() const { return shorter_than_.back(); }
  // `length` is at most kLongest.
  size_t shorter_than(uint32_t length) const { return shorter_than_[length]; }
  // Returns the length of the shortest pattern, or kLongest if that is less.
  uint32_t shortest() const {
    uint32_t length = 1;
    while (length < kLongest && shorter_than(length + 1) == 0) ++length;
    return length;
  }

 private:
  std::array<size_t, kLongest + 2> shorter_than_{};
};

}  // namespace ac

#pragma once

#include "core/compile/length_counts.h"
#include "core/format/screen.h"

namespace ac {

// Spreads patterns over the buckets of the gram and register screens. Those of like length go
// together, since a bucket accepts anything at the places that one of its patterns does not reach.
class Buckets {
 public:
  // Patterns shorter than `filter_width` share no bucket with the rest.
  Buckets(const LengthCounts& lengths, uint32_t filter_width);

  // Returns a pattern's bucket as a bit.
  uint8_t bucket_of(const uint8_t* bytes, uint32_t length) const {
    const Group group = groups_[std::min(length, kLongest)];
    // Patterns that start alike share entries, so they share a bucket.
    const auto start = static_cast<uint16_t>(length < 2 ? 0 : load<uint16_t>(bytes) * 0x9E37U);
    return 1U << (group.first + (start * group.count >> 16));
  }
  uint8_t short_buckets() const { return short_buckets_; }

 private:
  // Patterns of this length or more are treated alike.
  static constexpr uint32_t kLongest = 8;

  struct Group {
    uint32_t first;
    uint32_t count;
  };

  std::array<Group, kLongest + 1> groups_{};  // by length
  uint8_t short_buckets_ = 0;
};

}  // namespace ac

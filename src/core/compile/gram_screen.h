#pragma once

#include "core/compile/length_counts.h"
#include "core/format/tables.h"

namespace ac {

// Gives patterns of like length the same buckets, since a bucket accepts anything at the places
// that one of its patterns does not reach.
class GramBuckets {
 public:
  GramBuckets(const LengthCounts& lengths, uint32_t filter_width);

  // As a bit.
  uint8_t bucket_of(const uint8_t* bytes, uint32_t length) const;
  uint8_t short_buckets() const { return (1U << groups_[kFiltered].first) - 1; }

 private:
  // Groups are by length, up to the first that reaches every place. The patterns that the prefix
  // filter holds are a group of their own.
  static constexpr uint32_t kFull = GramScreen::kPlaces + 1;
  static constexpr uint32_t kFiltered = kFull + 1;

  struct Group {
    size_t patterns;
    uint32_t first;
    uint32_t buckets;
  };

  uint32_t filter_width_;
  std::array<Group, kFiltered + 1> groups_{};
};

// Fills plan.grams.stored_size() bytes.
void write_gram_screen(Host& host, const PatternSet& patterns, const ScanPlan& plan, uint8_t* out);

}  // namespace ac

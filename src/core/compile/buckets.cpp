#include "core/compile/buckets.h"

namespace ac {
namespace {

// A longer list has a larger table, and is treated as one of this size with the same lengths.
constexpr uint64_t kModelSize = 1000;
// How many of a filtered bucket's candidates cost as much as one that is walked.
constexpr uint64_t kFilterGain = 8;

// Estimates how many offsets in 2^32 each of the patterns' buckets passes. Each byte of a lone
// pattern lets one in eleven through, and of a crowd nearly all.
uint64_t passing(uint64_t patterns, uint64_t buckets, uint64_t total, uint32_t shortest) {
  const uint64_t unit = buckets * std::max(total, kModelSize);
  const uint64_t crowd = patterns * kModelSize;
  uint64_t share = uint64_t{1} << 32;
  const uint64_t each = ((crowd + 12 * unit) << 16) / (crowd + 130 * unit);
  for (uint32_t place = 0; place < shortest; ++place) share = share * each >> 16;
  return share;
}

}  // namespace

// Cuts the lengths into groups, and gives each some buckets, so that the least passes.
Buckets::Buckets(const LengthCounts& lengths, uint32_t filter_width) {
  const auto shorter_than = [&](uint32_t length) {
    return length > kLongest ? lengths.total() : lengths.shorter_than(length);
  };
  // best[length][buckets] is the best first group for the patterns of that length or more.
  struct Choice {
    uint64_t passing = uint64_t{1} << 62;
    uint32_t end = 0;
    uint32_t buckets = 0;
  };
  std::array<std::array<Choice, kBuckets + 1>, kLongest + 2> best;
  best[kLongest + 1].fill({.passing = 0});
  for (uint32_t length = kLongest; length >= 1; --length) {
    if (shorter_than(length + 1) == shorter_than(length)) {
      for (uint32_t left = 0; left <= kBuckets; ++left)
        best[length][left] = {best[length + 1][left].passing, length + 1, 0};
      continue;
    }
    const bool is_filtered = filter_width != 0 && length >= filter_width;
    for (uint32_t end = length + 1; end <= (length < filter_width ? filter_width : kLongest + 1);
         ++end) {
      const uint64_t patterns = shorter_than(end) - shorter_than(length);
      for (uint32_t buckets = 1; buckets <= kBuckets; ++buckets) {
        const uint64_t own = buckets * passing(patterns, buckets, lengths.total(), length) /
                             (is_filtered ? kFilterGain : 1);
        for (uint32_t left = buckets; left <= kBuckets; ++left) {
          const uint64_t all = own + best[end][left - buckets].passing;
          if (all < best[length][left].passing) best[length][left] = {all, end, buckets};
        }
      }
    }
  }

  for (uint32_t length = 1, used = 0; length <= kLongest;) {
    const Choice choice = best[length][kBuckets - used];
    std::fill(groups_.begin() + length, groups_.begin() + choice.end, Group{used, choice.buckets});
    used += choice.buckets;
    if (length < filter_width) short_buckets_ = (1U << used) - 1;
    length = choice.end;
  }
}

}  // namespace ac

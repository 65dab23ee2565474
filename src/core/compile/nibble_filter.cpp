// A bucket passes every mix of its patterns' nibbles, so each pattern goes to the bucket where it
// adds the fewest mixes. That keeps alike patterns together, and short ones, which accept any byte
// past their end, away from long ones.
#include "core/compile/nibble_filter.h"

namespace ac {
namespace {

// For each probe, the low and the high nibbles accepted, as bit sets.
struct Bucket {
  std::array<uint16_t, size_t{2} * NibbleFilter::kProbes> nibbles{};

  static Bucket of(const uint8_t* bytes, uint32_t length) {
    Bucket bucket;
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      bucket.nibbles[2 * probe] = probe < length ? 1U << (bytes[probe] & 15) : 0xFFFF;
      bucket.nibbles[2 * probe + 1] = probe < length ? 1U << (bytes[probe] >> 4) : 0xFFFF;
    }
    return bucket;
  }

  Bucket with(const Bucket& other) const {
    Bucket both;
    for (size_t i = 0; i < nibbles.size(); ++i) both.nibbles[i] = nibbles[i] | other.nibbles[i];
    return both;
  }

  uint64_t mixes() const {
    uint64_t product = 1;
    for (const uint16_t accepted : nibbles) product *= std::popcount(accepted);
    return product;
  }

  bool operator==(const Bucket&) const = default;
};

void add(std::span<Bucket> buckets, const Bucket& pattern) {
  for (const Bucket& bucket : buckets) {
    if (bucket.with(pattern) == bucket) return;
  }
  Bucket* best = buckets.data();
  uint64_t least_growth = ~uint64_t{0};
  for (Bucket& bucket : buckets) {
    const uint64_t growth = bucket.with(pattern).mixes() - bucket.mixes();
    if (growth < least_growth) {
      least_growth = growth;
      best = &bucket;
    }
  }
  *best = best->with(pattern);
}

}  // namespace

NibbleFilter build_nibble_filter(Host& host, const PatternSet& patterns, uint32_t coarse_width) {
  size_t short_count = 0;
  for (const Pattern& pattern : patterns.patterns())
    short_count += pattern.length < coarse_width ? 1 : 0;
  const size_t short_buckets = std::min<size_t>(short_count, NibbleFilter::kBuckets - 2);

  std::array<Bucket, NibbleFilter::kBuckets> buckets{};
  // The shortest first, while there are empty buckets for them.
  for (const bool fills_probes : {false, true}) {
    for (const Pattern& pattern : patterns.patterns()) {
      host.pace();
      if ((pattern.length >= NibbleFilter::kProbes) != fills_probes) continue;
      add(pattern.length < coarse_width ? std::span(buckets).first(short_buckets)
                                        : std::span(buckets).subspan(short_buckets),
          Bucket::of(patterns.bytes(pattern), pattern.length));
    }
  }

  NibbleFilter filter{};
  filter.short_buckets = (1U << short_buckets) - 1;
  for (size_t index = 0; index < buckets.size(); ++index) {
    for (size_t probe = 0; probe < NibbleFilter::kProbes; ++probe) {
      for (size_t nibble = 0; nibble < 16; ++nibble) {
        filter.low[probe][nibble] |= (buckets[index].nibbles[2 * probe] >> nibble & 1) << index;
        filter.high[probe][nibble] |= (buckets[index].nibbles[2 * probe + 1] >> nibble & 1)
                                      << index;
      }
    }
  }
  return filter;
}

}  // namespace ac

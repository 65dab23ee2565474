#include "core/compile/register_screen.h"

namespace ac {
namespace {

constexpr size_t kMostHashes = RegisterScreen::kMostHashes;
// A longer list would fill the tables, unless its patterns start alike.
constexpr size_t kMostPatterns = 2560;
// Costs are counted in false candidates, as shares of all offsets. A hash costs about as much as
// three of those in two thousand bytes, and the gram screen, with its own, twenty times that.
constexpr uint64_t kAll = uint64_t{1} << 32;
constexpr uint64_t kCostOfHash = kAll * 3 / 2000;
constexpr uint64_t kCostOfGrams = 20 * kCostOfHash;

void write_tables(Host& host, const PatternSet& patterns, const Buckets& buckets,
                  RegisterScreen screen, uint8_t* out) {
  std::memset(out, kAllBuckets, screen.stored_size());
  // By place, the buckets that have a pattern too short to reach it.
  std::array<uint8_t, RegisterScreen::kPlaces + 1> ended{};
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace(RegisterScreen::kPlaces);
    const uint8_t* const bytes = patterns.bytes(pattern);
    const uint8_t bucket = buckets.bucket_of(bytes, pattern.length);
    const size_t places = std::min(pattern.length, RegisterScreen::kPlaces);
    ended[places] |= bucket;
    RegisterScreen::Hashes hashes{};
    for (size_t place = 0; place < places; ++place) {
      RegisterScreen::extend(hashes, place, bytes[place]);
      for (size_t which = 0; which < screen.hashes; ++which)
        out[RegisterScreen::byte_offset(which, place, hashes[which])] &= ~bucket;
    }
  }
  for (size_t place = 1; place < RegisterScreen::kPlaces; ++place) {
    ended[place] |= ended[place - 1];
    for (size_t which = 0; which < screen.hashes; ++which) {
      for (size_t hash = 0; hash < RegisterScreen::kTableSize; ++hash)
        out[RegisterScreen::byte_offset(which, place, hash)] &= ~ended[place];
    }
  }
}

// How many of a table's entries rule the bucket out.
size_t refusals(const uint8_t* table, size_t bucket) {
  constexpr uint64_t kEach = 0x0101010101010101;
  uint64_t sums = 0;
  for (size_t at = 0; at < RegisterScreen::kTableSize; at += sizeof sums)
    sums += load<uint64_t>(table + at) >> bucket & kEach;
  return sums * kEach >> 56;
}

// In a script such as Cyrillic or Greek, every other byte is nearly the same in all letters. Half
// of the places then tell nothing, and one hash passes far more than its tables suggest.
size_t least_hashes(const PatternSet& patterns) {
  const std::span<const Pattern> all = patterns.patterns();
  const size_t two_byte_starts = std::count_if(all.begin(), all.end(), [&](const Pattern& pattern) {
    return (patterns.bytes(pattern)[0] & 0xE0) == 0xC0;
  });
  return 2 * two_byte_starts > all.size() ? 2 : 1;
}

}  // namespace

RegisterScreen choose_register_screen(Host& host, const PatternSet& patterns,
                                      const Buckets& buckets) {
  if (patterns.patterns().size() > kMostPatterns) return {};
  std::array<uint8_t, RegisterScreen::kMostSize> tables;
  write_tables(host, patterns, buckets, {kMostHashes}, tables.data());

  RegisterScreen best{};
  uint64_t least_cost = kCostOfGrams;
  std::array<uint64_t, kBuckets> passing;
  passing.fill(kAll);
  for (size_t which = 0; which < kMostHashes; ++which) {
    uint64_t cost = (which + 1) * kCostOfHash;
    for (size_t bucket = 0; bucket < kBuckets; ++bucket) {
      // Text is made of few bytes and pairs, so the first places tell less than their tables
      // suggest, and no more under a second hash.
      for (size_t place = which == 0 ? 0 : 2; place < RegisterScreen::kPlaces; ++place) {
        size_t refused = refusals(&tables[RegisterScreen::table_offset(which, place)], bucket);
        if (place == 0) refused -= std::min(refused, 3 * (RegisterScreen::kTableSize - refused));
        passing[bucket] -= passing[bucket] * refused / RegisterScreen::kTableSize;
      }
      cost += passing[bucket];
    }
    if (cost >= least_cost || which + 1 < least_hashes(patterns)) continue;
    least_cost = cost;
    best.hashes = which + 1;
  }
  return best;
}

void write_register_screen(Host& host, const PatternSet& patterns, const ScanPlan& plan,
                           uint8_t* out) {
  if (!plan.registers.exists()) return;
  const Buckets buckets(LengthCounts(host, patterns), plan.filter.shortest_held());
  write_tables(host, patterns, buckets, plan.registers, out);
}

}  // namespace ac

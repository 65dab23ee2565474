// A bucket passes every mix of its patterns' nibbles, so each pattern goes to the bucket where it
// adds the fewest mixes. That keeps alike patterns together, and short ones, which accept any byte
// past their end, away from long ones.
#include "core/compile/nibble_screen.h"

namespace ac {
namespace {

using Places = decltype(NibbleScreen::places);

constexpr uint64_t kPerMille = 1000;

// About how many bytes in a thousand this is, in the kind of prose that has it most.
constexpr uint32_t commonness(uint8_t byte) {
  constexpr std::string_view kLetters = "etaoinsrhldcumfpgwybvkxjqz";
  if (const size_t rank = kLetters.find(static_cast<char>(byte)); rank != kLetters.npos)
    return 300 / (rank + 3);
  if (byte == ' ') return 160;
  if (byte == ',' || byte == '.' || byte == '\n' || (byte >= '0' && byte <= '9')) return 10;
  if (byte < 0x80) return 4;
  if (byte < 0xC0) return 20;
  // Symbols and emoji are rare everywhere. Any other lead byte is all over its own script.
  if (byte == 0xC2 || byte == 0xE2 || byte >= 0xEF) return 5;
  return byte <= 0xE0 ? 300 : 80;
}

constexpr auto kCommonness = [] {
  std::array<uint16_t, 256> table{};
  for (size_t byte = 0; byte < table.size(); ++byte) table[byte] = commonness(byte);
  return table;
}();

// The place with the rarest bytes in each third of the shortest pattern: neighbours tell less.
Places choose_places(const PatternSet& patterns, uint32_t shortest) {
  constexpr size_t kSample = 256;
  const uint32_t reach = std::min(shortest, NibbleScreen::kReach);
  if (reach <= NibbleScreen::kProbes) return {0, 1, 2};
  std::array<uint32_t, NibbleScreen::kReach> sums{};
  const std::span<const Pattern> all = patterns.patterns();
  for (size_t index = 0; index < all.size(); index += all.size() / kSample + 1) {
    for (size_t place = 0; place < reach; ++place)
      sums[place] += kCommonness[patterns.bytes(all[index])[place]];
  }
  Places places;
  for (size_t probe = 0; probe < places.size(); ++probe) {
    places[probe] = std::min_element(sums.begin() + probe * reach / places.size(),
                                     sums.begin() + (probe + 1) * reach / places.size()) -
                    sums.begin();
  }
  return places;
}

// For each probe, the low and the high nibbles accepted, as bit sets.
struct Bucket {
  std::array<uint16_t, size_t{2} * NibbleScreen::kProbes> nibbles{};

  static Bucket of(const uint8_t* bytes, uint32_t length, const Places& places) {
    Bucket bucket;
    for (size_t probe = 0; probe < places.size(); ++probe) {
      const size_t place = places[probe];
      bucket.nibbles[2 * probe] = place < length ? 1U << (bytes[place] & 15) : 0xFFFF;
      bucket.nibbles[2 * probe + 1] = place < length ? 1U << (bytes[place] >> 4) : 0xFFFF;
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
    // An empty bucket costs one mix, and is taken before any other that does.
    const uint64_t growth = bucket.with(pattern).mixes() - bucket.mixes();
    if (growth < least_growth || (growth == least_growth && bucket == Bucket())) {
      least_growth = growth;
      best = &bucket;
    }
  }
  *best = best->with(pattern);
}

NibbleScreen::Row row_of(std::span<const Bucket> buckets, size_t index) {
  NibbleScreen::Row row;
  row.fill(kAllBuckets);
  for (size_t bucket = 0; bucket < buckets.size(); ++bucket) {
    for (uint32_t bits = buckets[bucket].nibbles[index]; bits != 0; bits &= bits - 1)
      row[std::countr_zero(bits)] ^= 1U << bucket;
  }
  return row;
}

}  // namespace

bool NibbleDraft::passes_at_most_one_in(uint64_t offsets) const {
  std::array<uint64_t, kBuckets> passing;
  passing.fill(1);
  uint64_t all = 1;
  for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe, all *= kPerMille) {
    std::array<uint64_t, kBuckets> accepted{};
    for (size_t byte = 0; byte < kCommonness.size(); ++byte) {
      for (uint32_t bits = screen.ruled_out(probe, byte) ^ kAllBuckets; bits != 0; bits &= bits - 1)
        accepted[std::countr_zero(bits)] += kCommonness[byte];
    }
    for (size_t bucket = 0; bucket < kBuckets; ++bucket)
      passing[bucket] *= std::min(accepted[bucket], kPerMille);
  }
  return std::reduce(passing.begin(), passing.end()) * offsets <= all;
}

NibbleDraft draft_nibble_screen(Host& host, const PatternSet& patterns, const LengthCounts& lengths,
                                uint32_t filter_width) {
  const size_t short_buckets = std::min<size_t>(lengths.shorter_than(filter_width), kBuckets - 2);
  const Places places = choose_places(patterns, lengths.shortest());

  std::array<Bucket, kBuckets> buckets{};
  // The shortest first, while there are empty buckets for them.
  for (const bool fills_probes : {false, true}) {
    for (const Pattern& pattern : patterns.patterns()) {
      host.pace();
      if ((pattern.length > places.back()) != fills_probes) continue;
      add(pattern.length < filter_width ? std::span(buckets).first(short_buckets)
                                        : std::span(buckets).subspan(short_buckets),
          Bucket::of(patterns.bytes(pattern), pattern.length, places));
    }
  }

  NibbleDraft draft{{{}, {}, places}, static_cast<uint8_t>((1U << short_buckets) - 1)};
  for (size_t probe = 0; probe < places.size(); ++probe) {
    draft.screen.low[probe] = row_of(buckets, 2 * probe);
    draft.screen.high[probe] = row_of(buckets, 2 * probe + 1);
  }
  return draft;
}

}  // namespace ac

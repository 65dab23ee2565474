// A bucket passes every mix of its patterns' nibbles. So when a pattern finds no bucket empty, the
// two that pass the least more text together are joined. That keeps alike patterns together, and
// short ones, which accept any byte past their end, away from long ones.
#include "core/compile/nibble_screen.h"

#include <limits>

namespace ac {
namespace {

using Places = decltype(NibbleScreen::places);

constexpr uint64_t kPerMille = 1000;
constexpr int64_t kEveryOffset = kPerMille * kPerMille * kPerMille;

// Estimates how often a byte occurs in a thousand, in the kind of prose that has it most.
constexpr uint32_t commonness(uint8_t byte) {
  constexpr std::string_view kLetters = "etaoinsrhldcumfpgwybvkxjqz";
  if (const size_t rank = kLetters.find(static_cast<char>(byte)); rank != kLetters.npos)
    return 300 / (rank + 3);
  if (byte == ' ') return 160;
  if (byte == ',' || byte == '.' || byte == '\n' || (byte >= '0' && byte <= '9')) return 10;
  if (byte < 0x80) return 4;
  if (byte < 0xC0) return 20;
  if (byte > 0xF0) return 1;
  // Symbols and emoji are rare everywhere. Any other lead byte is all over its own script.
  if (byte == 0xC2 || byte == 0xE2 || byte >= 0xEF) return 5;
  return byte <= 0xE0 ? 300 : 80;
}

constexpr auto kCommonness = [] {
  std::array<uint16_t, 256> table{};
  for (size_t byte = 0; byte < table.size(); ++byte) table[byte] = commonness(byte);
  return table;
}();

// Chooses the place with the rarest bytes in each third of the shortest pattern. Places that are
// next to each other would tell less.
Places choose_places(const PatternSet& patterns, uint32_t shortest) {
  constexpr size_t kSample = 256;
  const uint32_t reach = std::min(shortest, NibbleScreen::kReach);
  if (reach <= NibbleScreen::kProbes) {
    const auto last = static_cast<uint8_t>(patterns.patterns().size() == 1 ? reach - 1 : 2);
    return {0, std::min<uint8_t>(1, last), last};
  }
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
    bucket.nibbles.fill(0xFFFF);
    for (size_t probe = 0; probe < places.size() && places[probe] < length; ++probe) {
      const uint8_t byte = bytes[places[probe]];
      bucket.nibbles[2 * probe] = 1U << (byte & 15);
      bucket.nibbles[2 * probe + 1] = 1U << (byte >> 4);
    }
    return bucket;
  }

  Bucket with(const Bucket& other) const {
    Bucket both;
    for (size_t i = 0; i < nibbles.size(); ++i) both.nibbles[i] = nibbles[i] | other.nibbles[i];
    return both;
  }

  // Estimates how many offsets in a billion it passes, in ordinary text of any language.
  uint64_t passing() const {
    uint64_t product = 1;
    for (size_t probe = 0; probe < NibbleScreen::kProbes; ++probe) {
      uint64_t sum = 0;
      for (uint32_t high = nibbles[2 * probe + 1]; high != 0; high &= high - 1) {
        for (uint32_t low = nibbles[2 * probe]; low != 0; low &= low - 1)
          sum += kCommonness[std::countr_zero(high) << 4 | std::countr_zero(low)];
      }
      product *= std::min(sum, kPerMille);
    }
    return product;
  }

  bool operator==(const Bucket&) const = default;
};

// Adds a pattern to the buckets, and returns how much more text they then pass.
int64_t add(std::span<Bucket> buckets, const Bucket& pattern) {
  for (Bucket& bucket : buckets) {
    if (bucket.with(pattern) == bucket) return 0;
    if (bucket == Bucket()) return (bucket = pattern).passing();
  }
  std::array<Bucket, kBuckets + 1> all;
  std::array<uint64_t, kBuckets + 1> passing;
  *std::copy(buckets.begin(), buckets.end(), all.begin()) = pattern;
  std::pair<size_t, size_t> best;
  int64_t least_growth = std::numeric_limits<int64_t>::max();
  for (size_t second = 0; second <= buckets.size(); ++second) {
    passing[second] = all[second].passing();
    for (size_t first = 0; first < second; ++first) {
      const auto growth = static_cast<int64_t>(all[first].with(all[second]).passing() -
                                               passing[first] - passing[second]);
      if (growth >= least_growth) continue;
      least_growth = growth;
      best = {first, second};
    }
  }
  buckets[best.first] = all[best.first].with(all[best.second]);
  if (best.second < buckets.size()) buckets[best.second] = pattern;
  return least_growth + static_cast<int64_t>(passing[buckets.size()]);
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

NibbleDraft draft_of(std::span<const Bucket> buckets, const Places& places, size_t short_buckets) {
  NibbleDraft draft{{{}, {}, places, {}}, static_cast<uint8_t>((1U << short_buckets) - 1), false};
  const auto& nibbles = buckets[0].nibbles;
  const auto is_one = [](uint16_t accepted) { return std::has_single_bit(accepted); };
  draft.has_only_bytes = short_buckets == 0 && buckets[1] == Bucket() &&
                         std::all_of(nibbles.begin(), nibbles.end(), is_one);
  for (size_t probe = 0; probe < places.size(); ++probe) {
    draft.screen.low[probe] = row_of(buckets, 2 * probe);
    draft.screen.high[probe] = row_of(buckets, 2 * probe + 1);
    if (draft.has_only_bytes)
      draft.screen.only_bytes[probe] =
          std::countr_zero(nibbles[2 * probe + 1]) << 4 | std::countr_zero(nibbles[2 * probe]);
  }
  return draft;
}

}  // namespace

std::optional<NibbleDraft> draft_nibble_screen(Host& host, const PatternSet& patterns,
                                               const LengthCounts& lengths, uint32_t filter_width,
                                               uint32_t most_per_mille) {
  const size_t short_buckets = std::min<size_t>(lengths.shorter_than(filter_width), kBuckets - 2);
  const Places places = choose_places(patterns, lengths.shortest());

  std::array<Bucket, kBuckets> buckets{};
  int64_t passing = 0;
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace(kBuckets);
    passing += add(pattern.length < filter_width ? std::span(buckets).first(short_buckets)
                                                 : std::span(buckets).subspan(short_buckets),
                   Bucket::of(patterns.bytes(pattern), pattern.length, places));
    // With a bucket each, patterns pass little but themselves, however common they are.
    if (passing > kEveryOffset / 1000 * most_per_mille && lengths.total() > kBuckets)
      return std::nullopt;
  }
  return draft_of(buckets, places, short_buckets);
}

}  // namespace ac

// Each width costs a probe at every offset that its filter sees, and each byte of a width saves
// trie walks. Widths are chosen by a rough model of both, from the patterns alone. The model uses
// only products and square roots, which every CPU rounds alike.
#include "core/compile/prefix_filter.h"

#include <cmath>

namespace ac {
namespace {

constexpr uint32_t kWidest = PrefixFilter::kWidest;
// Patterns too short for the coarse filter have only the nibble filter to hold back their offsets.
constexpr size_t kFewShortPatterns = 24;
constexpr size_t kMostShortPatterns = 128;
constexpr double kGoodPassRate = 0.02;
constexpr double kPoorPassRate = 0.5;
constexpr double kUselessPassRate = 4;

class Profile {
 public:
  Profile(Host& host, const PatternSet& patterns) {
    std::array<uint64_t, 256> frequency{};
    uint64_t sampled = 0;
    const size_t stride = patterns.patterns().size() / kSamplePatterns + 1;
    size_t index = 0;
    for (const Pattern& pattern : patterns.patterns()) {
      host.pace();
      ++at_least_[std::min(pattern.length, kWidest)];
      if (index++ % stride != 0) continue;
      const uint32_t width = std::min(pattern.length, kWidestCoarse);
      for (uint32_t i = 0; i < width; ++i) ++frequency[patterns.bytes(pattern)[i]];
      sampled += width;
    }
    for (uint32_t length = kWidest; length-- > 0;) at_least_[length] += at_least_[length + 1];

    uint64_t equal_pairs = 0;
    for (const uint64_t count : frequency) equal_pairs += count * count;
    const double agreement =
        static_cast<double>(equal_pairs) / static_cast<double>(sampled * sampled + 1);
    // To the power 3/4: real text agrees with a keyword more often than independent bytes would.
    byte_agreement_ = std::sqrt(agreement * std::sqrt(agreement));
  }

  size_t count() const { return at_least_[0]; }
  size_t at_least(uint32_t length) const { return at_least_[length]; }

  // The largest width that leaves out no more than `count` patterns.
  uint32_t width_leaving_out(size_t count) const {
    uint32_t width = 1;
    while (width < kWidest && at_least_[0] - at_least_[width + 1] <= count) ++width;
    return width;
  }

  // How many prefixes of this width are expected to match at an offset.
  double pass_rate(uint32_t width) const {
    auto rate = static_cast<double>(at_least_[width]);
    for (uint32_t i = 0; i < width; ++i) rate *= byte_agreement_;
    return rate;
  }

 private:
  static constexpr size_t kSamplePatterns = 4096;
  std::array<size_t, kWidest + 2> at_least_{};
  double byte_agreement_ = 0;
};

uint16_t log_words_for(size_t entries, size_t bits_each) {
  return std::clamp<uint16_t>(std::bit_width(entries * bits_each / 32), 4,
                              PrefixFilter::kMaxLogWords);
}

PrefixFilter::Shape choose_coarse(const Profile& profile) {
  const uint32_t shortest = profile.width_leaving_out(0);
  uint32_t width = std::min<uint32_t>(shortest, 8);
  const auto widen = [&](double wanted_rate, size_t most_left_out) {
    const uint32_t widest = std::min(profile.width_leaving_out(most_left_out), kWidestCoarse);
    while (width < widest && profile.pass_rate(width) > wanted_rate) ++width;
  };
  widen(kGoodPassRate, kFewShortPatterns);
  widen(kPoorPassRate, kMostShortPatterns);
  // Once a second word is read, the rest of it is free.
  if (width > 8) width = std::max(width, std::min(shortest, kWidestCoarse));
  if (profile.at_least(width) == 0 || profile.pass_rate(width) > kUselessPassRate) return {};
  // Generous while the filter fits the first-level cache.
  const size_t entries = profile.at_least(width);
  const uint16_t log_words =
      std::max(log_words_for(entries, 16), std::min<uint16_t>(log_words_for(entries, 64), 13));
  return {log_words, 1, {static_cast<uint8_t>(width)}};
}

// A pattern entered at less than its length passes offsets where it does not match. How many is
// taken to fall with the cube of the width, not exponentially: long patterns share long prefixes.
PrefixFilter::Shape choose_fine(const Profile& profile) {
  if (profile.count() == 0) return {};
  struct Ladder {
    uint64_t cost;
    PrefixFilter::Shape shape;
  };
  const auto cost_between = [&](uint32_t width, uint32_t next) {
    return (profile.at_least(width) - profile.at_least(next)) *
           ((uint64_t{1} << 30) / (width * width * width));
  };
  const auto is_a_length = [&](uint32_t width) {
    return profile.at_least(width) > profile.at_least(width + 1);
  };

  // A false pass costs a walk, which is longer for longer patterns.
  const uint32_t median_length = profile.width_leaving_out(profile.count() / 2);
  const uint16_t log_words = log_words_for(profile.count(), std::max(16U, 3 * median_length / 2));

  // best[width] is the cheapest ladder from that width up, with one more rung each round.
  std::array<Ladder, kWidest + 1> best{};
  for (uint8_t width = 1; width <= kWidest; ++width) {
    best[width] = {cost_between(width, kWidest + 1), {log_words, 1, {width}}};
  }
  for (uint32_t rungs = 2; rungs <= PrefixFilter::kMaxWidths; ++rungs) {
    for (uint8_t width = 1; width <= kWidest; ++width) {
      for (uint32_t next = width + 1; next <= kWidest && is_a_length(width); ++next) {
        const uint64_t cost = cost_between(width, next) + best[next].cost;
        if (!is_a_length(next) || cost >= best[width].cost) continue;
        Ladder& ladder = best[width] = {cost, best[next].shape};
        std::shift_right(ladder.shape.widths.begin(), ladder.shape.widths.end(), 1);
        ladder.shape.widths[0] = width;
        ++ladder.shape.width_count;
      }
    }
  }
  return best[profile.width_leaving_out(0)].shape;
}

uint64_t hash_of(const uint8_t* bytes, uint32_t width) {
  const size_t last = PrefixFilter::last_place(width);
  uint64_t word = 0;
  for (size_t i = width; i-- > 8 * last;) word = word << 8 | bytes[i];
  uint64_t hash = PrefixFilter::term(word, last);
  for (size_t place = 0; place < last; ++place)
    hash += PrefixFilter::term(load<uint64_t>(bytes + 8 * place), place);
  return hash;
}

}  // namespace

PrefixFilterShapes choose_prefix_filters(Host& host, const PatternSet& patterns) {
  const Profile profile(host, patterns);
  return {choose_coarse(profile), choose_fine(profile)};
}

void write_prefix_filter(Host& host, const PatternSet& patterns, const PrefixFilter::Shape& shape,
                         uint8_t* out) {
  if (shape.width_count == 0) return;
  std::memset(out, 0, shape.stored_size());
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    uint32_t width = 0;
    for (size_t i = 0; i < shape.width_count; ++i)
      width = shape.widths[i] <= pattern.length ? shape.widths[i] : width;
    if (width == 0) continue;
    const uint64_t hash = hash_of(patterns.bytes(pattern), width);
    uint8_t* const word = out + sizeof(uint32_t) * PrefixFilter::word_of(hash, shape.log_words);
    store(word, load<uint32_t>(word) | 1U << PrefixFilter::first_bit(hash) |
                    1U << PrefixFilter::second_bit(hash));
  }
}

}  // namespace ac

// Each width costs a probe at every position that the nibble filter passes, and saves trie walks.
// The widths are chosen by a rough model of both, from the patterns alone.
#include "core/build/prefix_filter.h"

#include <cmath>

namespace ac {
namespace {

constexpr uint32_t kWidest = PrefixFilter::kWidest;
constexpr size_t kBitsPerPattern = 16;
constexpr uint32_t kMinLogWords = 6;

// Costs are whole numbers, so that no CPU rounds them another way.
constexpr uint64_t kProbeCost = 1000;
constexpr uint64_t kSecondWordCost = 300;
constexpr double kWalkCost = 30000;

class WidthModel {
 public:
  WidthModel(Host& host, const PatternSet& patterns) {
    std::array<uint64_t, 256> frequency{};
    uint64_t sampled = 0;
    for (const Pattern& pattern : patterns.patterns()) {
      host.pace();
      const uint32_t width = std::min(pattern.length, kWidest);
      ++by_length_[width];
      if (sampled > kSampleBytes) continue;
      for (uint32_t i = 0; i < width; ++i) ++frequency[patterns.bytes(pattern)[i]];
      sampled += width;
    }
    uint64_t equal_pairs = 0;
    for (const uint64_t count : frequency) equal_pairs += count * count;
    const double agreement =
        static_cast<double>(equal_pairs + 1) / static_cast<double>(sampled * sampled + 1);
    // To the power 3/4: real text agrees with a keyword more often than independent bytes would.
    byte_agreement_ = std::sqrt(agreement * std::sqrt(agreement));
  }

  uint32_t shortest() const {
    uint32_t length = 1;
    while (length < kWidest && by_length_[length] == 0) ++length;
    return length;
  }

  // Of ascending widths.
  uint64_t cost(std::span<const uint8_t> widths) const {
    uint64_t cost = 0;
    for (size_t i = 0; i < widths.size(); ++i) {
      const uint32_t next = i + 1 < widths.size() ? widths[i + 1] : kWidest + 1;
      uint64_t entries = 0;
      for (uint32_t length = widths[i]; length < next; ++length) entries += by_length_[length];
      auto pass_rate = static_cast<double>(entries);
      for (uint32_t byte = 0; byte < widths[i]; ++byte) pass_rate *= byte_agreement_;
      cost += kProbeCost + (widths.back() > 8 ? kSecondWordCost : 0) +
              static_cast<uint64_t>(std::min(pass_rate, 1.0) * kWalkCost);
    }
    return cost;
  }

 private:
  static constexpr uint64_t kSampleBytes = 1 << 16;
  std::array<uint64_t, kWidest + 1> by_length_{};
  double byte_agreement_ = 0;
};

void choose_widths(const WidthModel& model, TablesHeader& header) {
  uint64_t least_cost = ~uint64_t{0};
  const auto consider = [&](std::initializer_list<uint8_t> widths) {
    const uint64_t cost = model.cost({widths.begin(), widths.size()});
    if (cost >= least_cost) return;
    least_cost = cost;
    header.prefix_widths = {};
    std::copy(widths.begin(), widths.end(), header.prefix_widths.begin());
    header.prefix_width_count = static_cast<uint8_t>(widths.size());
  };
  const auto first = static_cast<uint8_t>(model.shortest());
  consider({first});
  for (uint8_t second = first + 1; second <= kWidest; ++second) {
    consider({first, second});
    for (uint8_t third = second + 1; third <= kWidest; ++third) consider({first, second, third});
  }
}

}  // namespace

Buffer<uint32_t> build_prefix_filter(Host& host, const PatternSet& patterns, TablesHeader& header) {
  choose_widths(WidthModel(host, patterns), header);
  const size_t wanted_words = patterns.patterns().size() * kBitsPerPattern / 32;
  const auto log_words =
      std::clamp<uint32_t>(std::bit_width(wanted_words), kMinLogWords, PrefixFilter::kMaxLogWords);
  header.log_prefix_words = static_cast<uint8_t>(log_words);

  Buffer<uint32_t> words(host, size_t{1} << log_words, 0);
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    size_t index = header.prefix_width_count - 1;
    while (header.prefix_widths[index] > pattern.length) --index;
    std::array<uint64_t, 2> prefix{};
    std::memcpy(prefix.data(), patterns.bytes(pattern), header.prefix_widths[index]);
    const uint64_t hash = PrefixFilter::hash(prefix[0], prefix[1]);
    words[PrefixFilter::word_of(hash, log_words)] |=
        1U << PrefixFilter::first_bit(hash) | 1U << PrefixFilter::second_bit(hash);
  }
  return words;
}

}  // namespace ac

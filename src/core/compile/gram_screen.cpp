#include "core/compile/gram_screen.h"

namespace ac {

static_assert(PrefixFilter::kNarrowest > GramScreen::kPlaces);

GramBuckets::GramBuckets(const LengthCounts& lengths, uint32_t filter_width)
    : filter_width_(filter_width) {
  const size_t unfiltered =
      filter_width == 0 ? lengths.total() : lengths.shorter_than(filter_width);
  for (uint32_t length = 1; length < kFull; ++length)
    groups_[length].patterns = lengths.shorter_than(length + 1) - lengths.shorter_than(length);
  groups_[kFull].patterns = unfiltered - lengths.shorter_than(kFull);
  groups_[kFiltered].patterns = lengths.total() - unfiltered;

  uint32_t spare = kBuckets;
  for (Group& group : groups_) spare -= group.buckets = group.patterns > 0 ? 1 : 0;
  // A bucket also passes one pattern's gram followed by another's. That takes two grams, and is
  // likeliest where there are no more. It costs least where the filter follows.
  constexpr std::array<size_t, kFiltered + 1> kMixing{0, 0, 0, 4, 24, 12, 12, 1};
  const auto crowding = [&](size_t index) {
    return kMixing[index] * groups_[index].patterns / std::max(groups_[index].buckets, 1U);
  };
  for (; spare > 0; --spare) {
    size_t worst = 0;
    for (size_t index = 1; index < groups_.size(); ++index)
      worst = crowding(index) > crowding(worst) ? index : worst;
    ++groups_[worst].buckets;
  }
  for (size_t index = 1; index < groups_.size(); ++index)
    groups_[index].first = groups_[index - 1].first + groups_[index - 1].buckets;
}

uint8_t GramBuckets::bucket_of(const uint8_t* bytes, uint32_t length) const {
  const bool is_filtered = filter_width_ != 0 && length >= filter_width_;
  const Group& group = groups_[is_filtered ? kFiltered : std::min(length, kFull)];
  // Patterns that start alike share grams, so they share a bucket.
  const auto start = static_cast<uint16_t>(length < 2 ? 0 : load<uint16_t>(bytes) * 0x9E37U);
  return 1U << (group.first + (start * group.buckets >> 16));
}

void write_gram_screen(Host& host, const PatternSet& patterns, const ScanPlan& plan, uint8_t* out) {
  const GramScreen screen = plan.grams;
  if (!screen.exists()) return;
  const GramBuckets buckets(LengthCounts(host, patterns), plan.filter.shortest_held());

  // One byte of a pattern says little, so past its first place it is not used.
  std::array<uint8_t, GramScreen::kEntrySize> blank{};
  std::fill_n(blank.begin(), GramScreen::kPlaces, kAllBuckets);
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    for (size_t place = std::max(pattern.length - 1, 1U); place < GramScreen::kPlaces; ++place) {
      blank[GramScreen::kPlaces - 1 - place] &=
          ~buckets.bucket_of(patterns.bytes(pattern), pattern.length);
    }
  }
  store(out, uint64_t{0});
  for (size_t index = 0; index < size_t{1} << screen.bits; ++index)
    store(out + GramScreen::entry_offset(index), blank);

  for (const Pattern& pattern : patterns.patterns()) {
    const uint8_t* const bytes = patterns.bytes(pattern);
    const uint8_t bucket = buckets.bucket_of(bytes, pattern.length);
    const auto accept = [&](size_t place, size_t first_index, size_t count) {
      host.pace(count);
      for (size_t index = first_index; index < first_index + count; ++index)
        out[GramScreen::byte_offset(index, place)] &= ~bucket;
    };
    if (pattern.length == 1) accept(0, screen.index_of(bytes[0], 0, 0), 256);
    for (size_t place = 0; place < GramScreen::kPlaces && place + 2 <= pattern.length; ++place) {
      const bool is_whole = place + 3 <= pattern.length;
      accept(place,
             screen.index_of(bytes[place], bytes[place + 1], is_whole ? bytes[place + 2] : 0),
             is_whole ? 1 : 1U << GramScreen::kThirdBits);
    }
  }
}

}  // namespace ac

#include "core/compile/gram_screen.h"

#include "core/compile/buckets.h"

namespace ac {
namespace {

// How many places a pattern is tested at. Its last byte alone says little, so that is a place only
// where there is little else.
size_t places_of(GramScreen screen, uint32_t length) {
  const bool uses_last_byte = length <= (screen.stride == 1 ? 1 : 5);
  return std::min<size_t>(screen.stride - 1 + length - (uses_last_byte ? 0 : 1),
                          GramScreen::kPlaces);
}

}  // namespace

void write_gram_screen(Host& host, const PatternSet& patterns, const ScanPlan& plan, uint8_t* out) {
  const GramScreen screen = plan.grams;
  if (!screen.exists()) return;
  const Buckets buckets(LengthCounts(host, patterns), plan.filter.shortest_held());

  // By how many places they have, the buckets of the patterns.
  std::array<uint8_t, GramScreen::kPlaces + 1> ending{};
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    ending[places_of(screen, pattern.length)] |=
        buckets.bucket_of(patterns.bytes(pattern), pattern.length);
  }
  std::array<uint8_t, GramScreen::kPlaces> blank{};
  for (size_t place = 0, ended = 0; place < blank.size(); ++place) {
    ended |= ending[place];
    blank[GramScreen::byte_offset(0, place)] = ~ended;
  }
  for (size_t offset = 0; offset < screen.stored_size(); offset += sizeof blank)
    store(out + offset, blank);

  for (const Pattern& pattern : patterns.patterns()) {
    const uint8_t* const bytes = patterns.bytes(pattern);
    const uint8_t bucket = buckets.bucket_of(bytes, pattern.length);
    const auto byte = [&](size_t at) -> uint8_t { return at < pattern.length ? bytes[at] : 0; };
    // With any bytes for those that the pattern lacks at the end of the gram.
    const auto accept = [&](size_t place, size_t index, size_t known) {
      const size_t count = known >= 3 ? 1 : known == 2 ? 1U << GramScreen::kThirdBits : 256;
      host.pace(count);
      for (size_t each = index; each < index + count; ++each)
        out[GramScreen::byte_offset(each, place)] &= ~bucket;
    };
    const size_t before = screen.stride - 1;
    // Whatever accepted this gram did so after every first byte.
    if (before != 0 &&
        (pattern.length == 1 ||
         (out[GramScreen::byte_offset(screen.index_of(0, byte(0), byte(1)), 0)] & bucket) != 0)) {
      for (size_t first = 0; first <= screen.first_mask(); ++first)
        accept(0, screen.index_of(first, byte(0), byte(1)), 1 + pattern.length);
    }
    for (size_t at = 0, end = places_of(screen, pattern.length) - before; at < end; ++at) {
      if ((blank[GramScreen::byte_offset(0, before + at)] & bucket) == 0) break;
      accept(before + at, screen.index_of(byte(at), byte(at + 1), byte(at + 2)),
             pattern.length - at);
    }
  }
}

}  // namespace ac

#include "core/base/sort.h"

#include <array>
#include <numeric>

namespace ac {
namespace {

// With fewer values, clearing and summing the counts costs more than a comparison sort.
constexpr size_t kFewestForRadix = 48;
constexpr uint32_t kDigitBits = 8;

// Each pass copies between `values` and `spare`. Returns the one that holds the sorted values.
uint32_t* radix_sort(Host& host, uint32_t* values, uint32_t* spare, size_t count) {
  uint32_t used_bits = 0;
  for (size_t i = 0; i < count; ++i) used_bits |= values[i];
  for (uint32_t shift = 0; shift < 32 && used_bits >> shift != 0; shift += kDigitBits) {
    std::array<uint32_t, 1U << kDigitBits> places{};
    const auto place_of = [&](uint32_t value) -> uint32_t& {
      return places[(value >> shift) % places.size()];
    };
    host.in_slices(count, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) ++place_of(values[i]);
    });
    std::exclusive_scan(places.begin(), places.end(), places.begin(), uint32_t{0});
    host.in_slices(count, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) spare[place_of(values[i])++] = values[i];
    });
    std::swap(values, spare);
  }
  return values;
}

}  // namespace

void sort_distinct(Host& host, Buffer<uint32_t>& values) {
  const size_t count = values.size();
  if (count < 2) return;
  const uint32_t* sorted = values.data();
  if (count < kFewestForRadix) {
    host.pace(count);
    std::sort(values.begin(), values.end());
  } else {
    values.reserve(2 * count);
    sorted = radix_sort(host, values.data(), values.data() + count, count);
  }
  values[0] = sorted[0];
  size_t kept = 1;
  for (size_t i = 1; i < count; ++i) {
    if (sorted[i] != values[kept - 1]) values[kept++] = sorted[i];
  }
  values.resize(kept);
}

}  // namespace ac

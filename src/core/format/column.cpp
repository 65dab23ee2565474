#include "core/format/column.h"

namespace ac {

uint32_t Column::width_for(Host& host, std::span<const uint32_t> values) {
  uint32_t used_bits = 0;
  host.in_slices(values.size(), [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) used_bits |= values[i];
  });
  return std::bit_width(used_bits);
}

void Column::write(Host& host, std::span<const uint32_t> values, uint32_t width, uint8_t* out) {
  uint8_t* const out_end = out + stored_size(values.size(), width);
  uint64_t pending = 0;
  uint32_t pending_bits = 0;
  host.in_slices(values.size(), [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      pending |= uint64_t{values[i]} << pending_bits;
      pending_bits += width;
      store(out, pending);
      out += pending_bits / 8;
      pending >>= pending_bits & ~7U;
      pending_bits %= 8;
    }
  });
  std::memset(out, 0, out_end - out);
  *out = static_cast<uint8_t>(pending);
}

}  // namespace ac

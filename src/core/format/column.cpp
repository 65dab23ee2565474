#include "core/format/column.h"

namespace ac {
namespace {

// The size is in whole words, with one to spare so that the last value can be read with one load.
size_t packed_size(size_t count, uint32_t width) { return (count * width / 64 + 2) * 8; }

class BitWriter {
 public:
  BitWriter(uint8_t* out, uint32_t width) : out_(out), width_(width) {}

  void write(uint32_t value) {
    pending_ |= uint64_t{value} << pending_bits_;
    pending_bits_ += width_;
    store(out_, pending_);
    out_ += pending_bits_ / 8;
    pending_ >>= pending_bits_ & ~7U;
    pending_bits_ %= 8;
  }

  void pad_to(const uint8_t* end) {
    std::memset(out_, 0, end - out_);
    *out_ = static_cast<uint8_t>(pending_);
  }

 private:
  uint8_t* out_;
  uint32_t width_;
  uint64_t pending_ = 0;
  uint32_t pending_bits_ = 0;
};

}  // namespace

ColumnShape ColumnShape::fitting(Host& host, std::span<const uint32_t> values) {
  uint32_t used_bits = 0;
  uint32_t non_zero = 0;
  host.in_slices(values.size(), [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      used_bits |= values[i];
      non_zero += values[i] != 0 ? 1 : 0;
    }
  });
  const ColumnShape dense{static_cast<uint32_t>(std::bit_width(used_bits)), 0};
  const ColumnShape sparse{dense.width, non_zero + 1};
  // Reading a sparse column takes a second load, so it must save a good part of the space.
  return 2 * sparse.stored_size(values.size()) < dense.stored_size(values.size()) ? sparse : dense;
}

size_t ColumnShape::stored_size(size_t count) const {
  if (sparse_count == 0) return packed_size(count, width);
  return RankBlock::stored_size(count) + packed_size(sparse_count, width);
}

Column::Column(const uint8_t* stored, ColumnShape shape, size_t count)
    : present_(shape.sparse_count == 0 ? nullptr : stored),
      values_(stored + (shape.sparse_count == 0 ? 0 : RankBlock::stored_size(count))),
      shape_(shape),
      mask_(static_cast<uint32_t>((uint64_t{1} << shape.width) - 1)) {}

void Column::write(Host& host, std::span<const uint32_t> values, ColumnShape shape, uint8_t* out) {
  const uint8_t* const out_end = out + shape.stored_size(values.size());
  if (shape.sparse_count == 0) {
    BitWriter writer(out, shape.width);
    host.in_slices(values.size(), [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) writer.write(values[i]);
    });
    return writer.pad_to(out_end);
  }

  BitWriter writer(out + RankBlock::stored_size(values.size()), shape.width);
  writer.write(0);
  RankBlock block{0, 0};
  for (size_t first = 0; first <= values.size(); first += 32, out += sizeof block) {
    host.pace(32);
    block = {0, block.rank(31)};
    for (size_t i = first; i < std::min(first + 32, values.size()); ++i) {
      block.bits |= (values[i] != 0 ? 1U : 0U) << i % 32;
    }
    for (uint32_t bits = block.bits; bits != 0; bits &= bits - 1) {
      writer.write(values[first + std::countr_zero(bits)]);
    }
    store(out, block);
  }
  writer.pad_to(out_end);
}

}  // namespace ac

// An array of unsigned numbers, each stored in as few bits as the largest needs. A column that is
// mostly zeros stores a bit for each index, and only the other values.
#pragma once

#include <span>

#include "core/base/bytes.h"
#include "core/base/host.h"

namespace ac {

// 32 bits of a bitmap, and how many are set before them.
struct RankBlock {
  static size_t stored_size(size_t bit_count) { return (bit_count / 32 + 1) * sizeof(RankBlock); }
  static RankBlock holding(const uint8_t* blocks, size_t bit) {
    return load<RankBlock>(blocks + bit / 32 * sizeof(RankBlock));
  }

  bool is_set(size_t bit) const { return (bits >> bit % 32 & 1) != 0; }
  // How many bits of the whole bitmap are set, up to and including `bit`.
  uint32_t rank(size_t bit) const {
    // Spelled out: for baseline x86-64, std::popcount is a library call.
    uint32_t sums = bits << (31 - bit % 32);
    sums -= sums >> 1 & 0x55555555;
    sums = (sums & 0x33333333) + (sums >> 2 & 0x33333333);
    return before + (((sums + (sums >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24);
  }

  uint32_t bits;
  uint32_t before;
};

struct ColumnShape {
  static constexpr uint32_t kMaxWidth = 32;

  static ColumnShape fitting(Host& host, std::span<const uint32_t> values);
  size_t stored_size(size_t count) const;

  uint32_t width;
  uint32_t sparse_count;  // 0 for a dense column, else the values stored, a leading 0 included
};

class Column {
 public:
  Column() = default;
  Column(const uint8_t* stored, ColumnShape shape, size_t count);

  // Fills shape.stored_size() bytes.
  static void write(Host& host, std::span<const uint32_t> values, ColumnShape shape, uint8_t* out);

  uint32_t operator[](size_t index) const {
    if (present_ == nullptr) return stored_value(index);
    const RankBlock block = RankBlock::holding(present_, index);
    return stored_value(block.rank(index) & -static_cast<uint32_t>(block.is_set(index)));
  }

  // Returns true if reading `count` values stays in bounds, and test(index, value) holds for each.
  // The zeros of a sparse column are not tested.
  template <class Test>
  bool holds_for_all(Host& host, size_t count, Test&& test) const;

 private:
  uint32_t stored_value(size_t place) const {
    const size_t bit = place * shape_.width;
    return static_cast<uint32_t>(load<uint64_t>(values_ + bit / 8) >> bit % 8) & mask_;
  }

  const uint8_t* present_ = nullptr;
  const uint8_t* values_ = nullptr;
  ColumnShape shape_{};
  uint32_t mask_ = 0;
};

template <class Test>
bool Column::holds_for_all(Host& host, size_t count, Test&& test) const {
  bool holds = true;
  if (present_ == nullptr) {
    host.in_slices(count, [&](size_t begin, size_t end) {
      for (size_t index = begin; index < end; ++index) holds &= test(index, stored_value(index));
    });
    return holds;
  }
  uint32_t rank = 0;
  for (size_t first = 0; first < count; first += 32) {
    host.pace(32);
    const RankBlock block = RankBlock::holding(present_, first);
    if (block.before != rank || block.rank(31) >= shape_.sparse_count) return false;
    for (uint32_t bits = block.bits; bits != 0; bits &= bits - 1) {
      holds &= test(first + std::countr_zero(bits), stored_value(++rank));
    }
  }
  return holds && stored_value(0) == 0;
}

}  // namespace ac

// An array of unsigned numbers, each stored in as few bits as the largest needs.
#pragma once

#include <span>

#include "core/bytes.h"
#include "core/host.h"

namespace ac {

class Column {
 public:
  static constexpr uint32_t kMaxWidth = 32;

  Column() = default;
  Column(const uint8_t* bits, uint32_t width)
      : bits_(bits), width_(width), mask_(static_cast<uint32_t>((uint64_t{1} << width) - 1)) {}

  uint32_t operator[](size_t index) const {
    const size_t bit = index * width_;
    return static_cast<uint32_t>(load<uint64_t>(bits_ + bit / 8) >> (bit % 8)) & mask_;
  }

  bool is_all_zero() const { return width_ == 0; }

  // Whole words, and one more so that the last value can be read with a single load.
  static size_t stored_size(size_t count, uint32_t width) { return (count * width / 64 + 2) * 8; }

  static uint32_t width_for(Host& host, std::span<const uint32_t> values);
  // Fills stored_size() bytes.
  static void write(Host& host, std::span<const uint32_t> values, uint32_t width, uint8_t* out);

 private:
  const uint8_t* bits_ = nullptr;
  uint32_t width_ = 0;
  uint32_t mask_ = 0;
};

}  // namespace ac

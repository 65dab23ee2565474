#pragma once

#include <array>
#include <span>

#include "core/base/buffer.h"
#include "core/format/tables.h"

namespace ac {

// Finds room in the double array for one state's children after another, level by level.
class SlotAllocator {
 public:
  explicit SlotAllocator(Host& host);

  // Two bases in every 256 belong to no state. Childless states point at the first kind; an unused
  // slot holds the byte that would reach it from the second. So neither ever gives a goto.
  static State childless_base(State state) { return state & ~State{255}; }
  static uint8_t unused_byte(State slot) { return static_cast<uint8_t>(slot - 1); }

  // Later children go above every slot given out so far. Returns the lowest they may take.
  State start_level();
  // Takes an unused base whose slots for `bytes` (ascending) are free.
  State place(std::span<const uint8_t> bytes);

 private:
  class Bitmap {
   public:
    explicit Bitmap(Host& host) : words_(host) {}
    void cover(size_t bits) {
      if (bits / 64 + 2 > words_.size()) words_.resize(bits / 64 + 64, 0);
    }
    void set(size_t bit) { words_[bit / 64] |= uint64_t{1} << bit % 64; }
    // The 64 bits from `bit` on.
    uint64_t from(size_t bit) const {
      return words_[bit / 64] >> bit % 64 | words_[bit / 64 + 1] << 1 << (63 - bit % 64);
    }

   private:
    Buffer<uint64_t> words_;
  };

  Bitmap taken_slots_;
  Bitmap taken_bases_;
  State level_start_ = 1;
  State end_ = 1;  // one past the highest slot taken
  // For each byte, a slot below which no only child can go.
  std::array<State, 256> only_child_floor_{};
};

}  // namespace ac

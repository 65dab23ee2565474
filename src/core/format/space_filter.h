// What comes before the spaces that a blind screen can see in a list's keywords. A run of white
// space after anything else cannot hide a match from the screen.
#pragma once

#include <span>

#include "core/format/screen.h"

namespace ac {

struct SpaceFilter {
  // Of a keyword that has a space right after these bytes.
  void add(std::span<const uint8_t> before) {
    if (before.empty()) {
      leaders.fill(0xFF);
      pairs.fill(0xFF);
      return;
    }
    const uint8_t last = blind::seen(before.back());
    const size_t bit = bit_of(before.size() == 1 ? 0 : blind::seen(before.end()[-2]), last);
    pairs[bit / 8] |= 1U << bit % 8;
    const auto lead = [&](uint8_t byte) {
      leaders[byte & 15] |= byte < 0x80 ? 1U << (byte >> 4) : 0;
    };
    lead(before.back());
    if (last >= 'a' && last <= 'z') lead(before.back() ^ blind::kCaseBit);
    for (uint8_t byte = 0; byte < ' ' && last == ' '; ++byte) lead(byte);
  }

  // Whether a run that starts at `offset` may be one of those spaces.
  bool may_hold(const uint8_t* text, size_t offset) const {
    if (offset < 2) return true;
    const uint8_t last = blind::seen(text[offset - 1]);
    return has(bit_of(0, last)) || has(bit_of(blind::seen(text[offset - 2]), last));
  }

  // The last byte alone, if it is ASCII: by its low nibble, a bit for each high one.
  std::array<uint8_t, 16> leaders;
  // A bit for the hash of the last two, with 0 for the first where there is none.
  std::array<uint8_t, 128> pairs;

 private:
  static size_t bit_of(uint8_t first, uint8_t second) {
    return (first << 8 | second) * 0x9E3779B1U >> 22;
  }
  bool has(size_t bit) const { return (pairs[bit / 8] >> bit % 8 & 1) != 0; }
};

}  // namespace ac

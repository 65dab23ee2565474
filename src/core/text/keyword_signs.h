#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace ac {

// Records which punctuation a list's folded keywords lack, and what comes before their spaces.
// Folding a curly quote or a run of spaces changes the size of the text, which is slow in the AVX2
// and NEON kernels, so they leave it out where no match could include it. A value of all zeros
// claims nothing, and so has everything folded.
struct KeywordSigns {
  static constexpr uint8_t kNoSpace = 0xFF;

  static KeywordSigns of_no_keywords() { return {~uint32_t{0}, kNoSpace}; }

  void add(std::span<const uint8_t> folded_keyword) {
    uint8_t before = 0;
    for (const uint8_t byte : folded_keyword) {
      absent &= ~bit_of(byte);
      if (byte == ' ') least_before_space = std::min<uint32_t>({least_before_space, before, 0x80});
      before = byte;
    }
  }

  bool is_absent(uint8_t byte) const { return (absent & bit_of(byte)) != 0; }

  uint32_t absent;  // a bit for each byte from ' ' to '?'
  // The least byte that comes before a space. Those beyond ASCII count as 0x80, and a keyword's
  // start as 0.
  uint32_t least_before_space;

 private:
  static uint32_t bit_of(uint8_t byte) { return (byte / 32 == 1 ? 1U : 0U) << byte % 32; }
};

}  // namespace ac

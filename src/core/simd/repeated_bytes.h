#pragma once

#include <array>
#include <cstdint>

namespace ac {

// A vector of each byte. The folding kernel has more constants than registers, and GCC makes one
// again in three instructions if it can see its value; from here it is an operand.
using RepeatedBytes = std::array<std::array<uint8_t, 32>, 256>;
[[gnu::visibility("hidden")]] alignas(32) extern const RepeatedBytes kRepeatedBytes;

}  // namespace ac

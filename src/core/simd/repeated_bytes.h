#pragma once

#include <array>
#include <cstdint>

namespace ac {

// A vector of each byte. The kernels have more constants than registers. If GCC can see a
// constant's value it makes the vector again in three instructions, whereas one from here is just
// an operand.
using RepeatedBytes = std::array<std::array<uint8_t, 32>, 256>;
[[gnu::visibility("hidden")]] alignas(32) extern const RepeatedBytes kRepeatedBytes;

}  // namespace ac

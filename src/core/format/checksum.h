#pragma once

#include <array>

#include "core/base/bytes.h"
#include "core/base/host.h"

namespace ac {

// The checksum is SHA-256, because caches take it for the value's identity: nobody may be able to
// make a second value with the same one.
using Checksum = std::array<uint8_t, 32>;

Checksum sha256(Host& host, std::string_view covered);

}  // namespace ac

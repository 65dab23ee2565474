// Raw byte access, shared by every part of the core.
#pragma once

// src/pg includes the core's headers too; the core's own files are built with AC_CORE.
#if defined(AC_CORE) && defined(POSTGRES_H)
#error "src/core must not include PostgreSQL headers"
#endif

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace ac {

static_assert(std::endian::native == std::endian::little, "stored tables are read in place");

// Stored values and documents arrive unaligned.
template <class T>
T load(const void* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
void store(void* to, const T& value) {
  std::memcpy(to, &value, sizeof value);
}

inline const uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const uint8_t*>(text.data());
}

inline std::string_view view_of(const uint8_t* bytes, size_t size) {
  return {reinterpret_cast<const char*>(bytes), size};
}

}  // namespace ac

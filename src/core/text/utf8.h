#pragma once

#include <unicode/utf8.h>

#include "core/base/bytes.h"

namespace ac::utf8 {

inline constexpr size_t kMaxBytes = U8_MAX_LENGTH;

struct Char {
  char32_t code;
  uint32_t size;
};

// A byte that is not UTF-8 stands for a surrogate of its own, which no valid text holds.
constexpr char32_t escape(uint8_t byte) { return 0xDC00 + byte; }

inline bool is_continuation(uint8_t byte) { return U8_IS_TRAIL(byte); }

// `available` is not 0.
inline Char decode(const uint8_t* bytes, size_t available) {
  const auto length = static_cast<int32_t>(available < kMaxBytes ? available : kMaxBytes);
  int32_t size = 0;
  UChar32 code = 0;
  U8_NEXT(bytes, size, length, code);
  if (code < 0) return {escape(bytes[0]), 1};
  return {static_cast<char32_t>(code), static_cast<uint32_t>(size)};
}

// Where the character that ends at `end` starts.
inline size_t previous_start(const uint8_t* bytes, size_t end) {
  size_t start = end - 1;
  while (start > 0 && end - start < kMaxBytes && is_continuation(bytes[start])) --start;
  return start;
}

inline uint32_t size_of(char32_t code) {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

// Encodes surrogates too. Returns the size.
inline uint32_t encode(char32_t code, uint8_t* out) {
  uint32_t size = 0;
  U8_APPEND_UNSAFE(out, size, code);
  return size;
}

inline bool is_ascii(std::string_view text) {
  uint8_t bits = 0;
  for (const char byte : text) bits |= static_cast<uint8_t>(byte);
  return bits < 0x80;
}

inline bool is_valid(std::string_view text) {
  for (size_t offset = 0; offset < text.size();) {
    const Char next = decode(bytes_of(text) + offset, text.size() - offset);
    if (next.size == 1 && next.code >= 0x80) return false;
    offset += next.size;
  }
  return true;
}

}  // namespace ac::utf8

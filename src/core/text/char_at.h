#pragma once

#include "core/text/charset.h"

namespace ac {

// The character that starts at `offset`, which is inside the text.
inline Charset::Char char_at(Charset& charset, std::string_view text, size_t offset) {
  const uint8_t* const bytes = bytes_of(text) + offset;
  return *bytes < 0x80 ? Charset::Char{*bytes, 0, 1} : charset.decode(bytes, text.size() - offset);
}

}  // namespace ac

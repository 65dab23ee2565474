// HTML's character references: &amp;, &#233; and the like.
#pragma once

#include <array>

#include "core/markup/byte_reader.h"
#include "core/text/charset.h"

namespace ac::html {

// Returns the reference whose "&" is at `offset`, or one of size 0 if there is none. It is read as
// in text and not as in an attribute, so it may lack its semicolon.
Charset::Char reference_at(const ByteReader& html, size_t offset);

// Returns the reference's characters in an encoding. If that lacks them, the result is the nearest
// ASCII for a space, dash or quote, nothing for an invisible character, and "?" for the rest. It is
// valid until `scratch` or the charset is next used.
using Utf8Scratch = std::array<uint8_t, 8>;
std::string_view spell(Charset::Char reference, Charset& charset, Utf8Scratch& scratch);

}  // namespace ac::html

// HTML's character references: &amp;, &#233; and the like.
#pragma once

#include <array>

#include "core/markup/byte_reader.h"
#include "core/text/charset.h"

namespace ac::html {

// The reference whose "&" is at `offset`, as it is read in text. Its size is 0 if there is none.
// It may lack its semicolon.
Charset::Char reference_at(const ByteReader& html, size_t offset);

// Its characters in an encoding. Where that lacks them, the nearest ASCII for a space, dash or
// quote, nothing for an invisible character, and "?" for the rest. Valid until `scratch` or the
// charset is next used.
using Utf8Scratch = std::array<uint8_t, 8>;
std::string_view spell(Charset::Char reference, Charset& charset, Utf8Scratch& scratch);

}  // namespace ac::html

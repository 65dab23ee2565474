#pragma once

#include "core/base/buffer.h"

namespace ac {

// A text file as UTF-8 with composed accents, and a line feed for each line end. `encoding` is one
// of ICU's names, or null for UTF-8 or UTF-16; a byte-order mark overrules it. Throws, with the
// line, where the bytes are not text in that encoding.
Bytes decode_file(Host& host, std::string_view file, const char* encoding);

// UTF-8 without the white space and the invisible characters at its ends.
std::string_view trimmed(Host& host, std::string_view text);

}  // namespace ac

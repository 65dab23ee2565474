// Turns a file's bytes into tidy UTF-8, whatever saved it.
#pragma once

#include <functional>

#include "core/base/buffer.h"

namespace ac {

// How a file is encoded, unless it has a byte-order mark. By default it is UTF-8 or UTF-16.
struct FileEncoding {
  // One of ICU's names, or null.
  const char* name = nullptr;
  // If this is set, it is used in place of ICU. It appends to `out` the UTF-8 for the bytes before
  // the first invalid one, and returns whether that was all of them.
  std::function<bool(std::string_view bytes, Bytes& out)> to_utf8 = nullptr;
};

// Returns the file as UTF-8, with its accents composed and a line feed for each line end. Throws
// Error, naming the line, if the bytes are not text in that encoding.
Bytes decode_file(Host& host, std::string_view file, const FileEncoding& encoding);

// Returns UTF-8 text without the white space and the invisible characters at its ends.
std::string_view trimmed(Host& host, std::string_view text);

}  // namespace ac

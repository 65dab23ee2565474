#pragma once

#include "core/base/buffer.h"

namespace ac {

// Appends to `bytes`, and throws rather than let it grow past `limit`.
class Output {
 public:
  Output(Bytes& bytes, size_t limit) : bytes_(bytes), limit_(limit) {}

  void append(std::string_view text) {
    require_room(text.size());
    ac::append(bytes_, text);
  }
  void append_repeated(std::string_view text, size_t count);
  // Appends the text escaped, so that it is safe both in HTML's text and in a quoted attribute.
  void append_as_html(Host& host, std::string_view text);

  // Takes a guess at how much is to come, to save growing the buffer.
  void expect(size_t size) { bytes_.reserve(std::min(limit_, bytes_.size() + size)); }

 private:
  void require_room(size_t size) const;

  Bytes& bytes_;
  size_t limit_;
};

}  // namespace ac

// A template is the text that takes the place of a match. It may have names in braces, as in
// `<a href="{label}">{matched}</a>`.
#pragma once

#include "core/base/buffer.h"

namespace ac {

class Template {
 public:
  enum class Kind : uint8_t { kLiteral, kMatched, kMask, kKeyword, kLabel, kId };
  struct Part {
    Kind kind;
    std::string_view literal;
  };

  // `text` must outlive it. Throws Error for an unknown name, or a brace on its own.
  Template(Host& host, std::string_view text);

  const Buffer<Part>& parts() const { return parts_; }
  // True if it has {matched} or {mask}.
  bool shows_match() const { return shows_match_; }
  bool has_markup() const { return has_markup_; }

 private:
  Buffer<Part> parts_;
  bool shows_match_ = false;
  bool has_markup_;
};

}  // namespace ac

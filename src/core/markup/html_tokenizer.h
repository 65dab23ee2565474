// The HTML standard's tokenizer, reduced to where things end: it keeps no attribute or comment.
// It never goes back, and takes any bytes.
#pragma once

#include "core/markup/byte_reader.h"

namespace ac::html {

// Whatever begins with a "<".
struct Markup {
  enum class Kind : uint8_t {
    kText,  // the "<" starts nothing
    kStartTag,
    kEndTag,
    kCdata,
    kIgnored,  // a comment, a doctype, or a tag that the page ends in
  };

  Kind kind;
  bool closes_itself;
  size_t end;
  std::string_view content;  // a tag's name as written, or a CDATA section's text
};

// Reads the markup whose "<" is at `offset`. Only SVG and MathML have CDATA sections.
Markup markup_at(const ByteReader& html, size_t offset, bool allows_cdata);

// Returns the end of the content of an element that holds no tags, such as style or title.
size_t end_of_raw_text(const ByteReader& html, size_t from, std::string_view name);
size_t end_of_script(const ByteReader& html, size_t from);

}  // namespace ac::html

// The text that a reader of a page sees.
#pragma once

#include "core/markup/extract.h"

namespace ac {

// Reads any fragment of HTML, in linear time. Blocks are set apart by one line break, in place of
// the white space around their tags; other white space stays. Each of `skip_elements` becomes a
// placeholder.
Extract html_text(Host& host, const Document& html, std::span<const std::string_view> skip_elements,
                  Extract::Keep keep);

}  // namespace ac

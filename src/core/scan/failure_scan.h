#pragma once

#include "core/base/buffer.h"
#include "core/scan/hit.h"

namespace ac {

// The Aho-Corasick scan: linear in the text, whatever the text and the keywords.
// Sets longest[i] to the keyword of the hit at text.from + i, or kNoKeyword, up to text.until.
void scan_with_failure_links(Host& host, const Tables& tables, const Haystack& text,
                             Buffer<KeywordId>& longest);

}  // namespace ac

// URLs and mail addresses, as people write them in running text.
#pragma once

#include "core/markup/extract.h"

namespace ac {

// Returns the document with a placeholder for each URL and address. It takes linear time.
Extract without_urls(Host& host, const Document& document, Extract::Keep keep);

}  // namespace ac

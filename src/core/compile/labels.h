#pragma once

#include "core/compile/links.h"

namespace ac {

// Fills the column kSameLabel, once build_links() has filled the others.
void link_labels(Host& host, const KeywordList& keywords, const PatternSet& patterns,
                 ColumnValues& columns);

}  // namespace ac

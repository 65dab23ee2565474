#pragma once

#include "core/compile/trie.h"

namespace ac {

// The values of the tables' columns, indexed by ColumnName.
using ColumnValues = std::array<Buffer<uint32_t>, kColumnCount>;

// Computes the failure links, the output links and the keywords' columns. Overwrites trie.parents.
ColumnValues build_links(Host& host, Trie& trie, const PatternSet& patterns,
                         uint32_t keyword_count);

}  // namespace ac

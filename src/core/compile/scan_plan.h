#pragma once

#include "core/compile/trie.h"

namespace ac {

// Chooses how a list's candidates are found: by one of the screens, then perhaps the prefix filter.
ScanPlan plan_scan(Host& host, const PatternSet& patterns, const Trie& trie);

}  // namespace ac

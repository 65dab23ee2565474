#pragma once

#include "core/compile/pattern.h"
#include "core/format/tables.h"

namespace ac {

// The goto function as a double array, with what the later steps need to know of it.
struct Trie {
  static constexpr State kUnused = ~State{0};

  // The state where a pattern ends, or where its tail starts. Endings are kept in order of depth,
  // with equal patterns together in order of id.
  struct Ending {
    State state;
    KeywordId id;
  };
  // A state that has a tail.
  struct Leaf {
    State state;
    Pattern tail;
  };

  Buffer<TrieNode> nodes;
  Buffer<State> parents;       // kUnused for a slot that is no state
  Buffer<State> level_starts;  // from depth 1
  Buffer<Ending> endings;
  Buffer<Leaf> leaves;
  size_t tail_bytes = 0;
  uint32_t state_count = 1;
  // Element n is how many patterns share their first n bytes with another.
  std::array<uint32_t, PrefixFilter::kWidest + 1> alike_for{};
};

// Throws as soon as the trie and `other_bytes` are sure to be over the limit of a stored value.
Trie build_trie(Host& host, const PatternSet& patterns, size_t other_bytes);

}  // namespace ac

#pragma once

#include "core/compile/pattern.h"
#include "core/format/tables.h"

namespace ac {

// The goto function as a double array, with what the later steps need to know of it.
struct Trie {
  static constexpr State kUnused = ~State{0};

  // Where a pattern ends, or its tail starts. In order of depth; equal patterns are together, by
  // id.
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
  // By width, how many patterns have the same first bytes as another.
  std::array<uint32_t, PrefixFilter::kWidest + 1> alike_for{};
};

// Throws as soon as the trie and `other_bytes` are sure to be over the limit of a stored value.
Trie build_trie(Host& host, const PatternSet& patterns, size_t other_bytes);

}  // namespace ac

#include "core/scan/trie_walker.h"

namespace ac {

std::optional<size_t> TrieWalker::walk(const Tables& tables, const Haystack& text,
                                       std::span<const uint16_t> candidates, size_t budget,
                                       Hit* hits) {
  const uint8_t* const bytes = text.bytes + text.from;
  const size_t size = text.size - text.from;
  size_t live = 0;
  for (const uint16_t offset : candidates) walks_[live++] = {kRoot, offset};

  size_t depth = 0;
  for (; live > 1; ++depth) {
    if (live > budget) return std::nullopt;
    budget -= live;
    // Offsets differ, so only the last walk can have reached the end of the text.
    if (const Walk last = walks_[live - 1]; last.offset + depth == size) {
      reached_[last.offset] = last.state;
      --live;
    }
    size_t kept = 0;
    for (size_t i = 0; i < live; ++i) {
      const Walk walk = walks_[i];
      const uint8_t byte = bytes[walk.offset + depth];
      const State child = tables.node(walk.state).base(walk.state) + byte;
      reached_[walk.offset] = walk.state;
      walks_[kept] = {child, walk.offset};
      kept += static_cast<size_t>(tables.node(child).byte() == byte);
    }
    live = kept;
  }
  if (live == 1) {
    auto [state, offset] = walks_[0];
    size_t position = offset + depth;
    const size_t limit = std::min(size, position + budget);
    while (position < limit && tables.advance(state, bytes[position])) ++position;
    if (position == limit && limit < size) return std::nullopt;
    reached_[offset] = state;
  }

  size_t count = 0;
  for (const uint16_t offset : candidates) {
    const KeywordId keyword = tables.longest(reached_[offset]);
    hits[count] = {text.from + offset, keyword};
    count += static_cast<size_t>(keyword != kNoKeyword);
  }
  return count;
}

}  // namespace ac

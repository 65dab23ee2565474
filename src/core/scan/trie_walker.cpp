#include "core/scan/trie_walker.h"

#include "core/format/damage.h"

namespace ac {

std::optional<size_t> TrieWalker::walk(const Tables& tables, const Haystack& text,
                                       std::span<const uint16_t> candidates, size_t budget,
                                       Hit* hits) {
  const uint8_t* const bytes = text.rest();
  const size_t size = text.rest_size();
  size_t live = 0;
  for (const uint16_t offset : candidates) {
    states_[live] = kRoot;
    offsets_[live++] = offset;
  }

  size_t depth = 0;
  for (; live > 1; ++depth) {
    if (live > budget) return std::nullopt;
    budget -= live;
    // Offsets differ, so only the last walk can have reached the end of the text.
    if (offsets_[live - 1] + depth == size) {
      --live;
      reached_[offsets_[live]] = states_[live];
    }
    const uint8_t* const next_bytes = bytes + depth;
    size_t kept = 0;
    for (size_t i = 0; i < live; ++i) {
      const State state = states_[i];
      const uint32_t offset = offsets_[i];
      const uint8_t byte = next_bytes[offset];
      const State child = tables.node(state).base(state) + byte;
      reached_[offset] = state;
      states_[kept] = child;
      offsets_[kept] = offset;
      kept += static_cast<size_t>(tables.node(child).byte() == byte);
    }
    live = kept;
  }
  if (live == 1) {
    State state = states_[0];
    size_t position = offsets_[0] + depth;
    const size_t limit = std::min(size, position + budget);
    while (position < limit && tables.advance(state, bytes[position])) ++position;
    if (position == limit && limit < size) return std::nullopt;
    reached_[offsets_[0]] = state;
  }

  // Two passes, so that no store waits for a keyword to come from memory.
  size_t count = 0;
  for (const uint16_t offset : candidates) {
    offsets_[count] = offset;
    count += static_cast<size_t>(tables.node(reached_[offset]).holds_match());
  }
  const uint32_t from = text.from;
  for (size_t i = 0; i < count; ++i) {
    const KeywordId keyword = tables.longest(reached_[offsets_[i]]);
    require_sound(keyword != kNoKeyword, "a match has no keyword");
    hits[i] = {from + offsets_[i], keyword};
  }
  return count;
}

}  // namespace ac

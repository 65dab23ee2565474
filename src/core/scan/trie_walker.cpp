#include "core/scan/trie_walker.h"

#include "core/format/damage.h"

namespace ac {
namespace {

// So few walks are quicker one after another than in step.
constexpr size_t kFewWalks = 12;

inline Hit hit_at(const Tables& tables, uint32_t start, State state) {
  const KeywordId keyword = tables.longest(state);
  require_sound(keyword != kNoKeyword, "a match has no keyword");
  return {start, keyword};
}

}  // namespace

size_t TrieWalker::walk(const Tables& tables, const Haystack& text,
                        std::span<const uint16_t> candidates, size_t budget, Hit* hits) {
  if (candidates.size() > kFewWalks) return walk_in_step(tables, text, candidates, budget, hits);
  size_t count = 0;
  for (const uint16_t offset : candidates) {
    State state = kRoot;
    if (!finish_walk(tables, text, state, text.from + offset, budget)) return kOverBudget;
    if (tables.node(state).holds_match()) hits[count++] = hit_at(tables, text.from + offset, state);
  }
  return count;
}

size_t TrieWalker::walk_in_step(const Tables& tables, const Haystack& text,
                                std::span<const uint16_t> candidates, size_t budget, Hit* hits) {
  const size_t size = text.rest_size();
  size_t live = 0;
  for (const uint16_t offset : candidates) {
    states_[live] = kRoot;
    offsets_[live++] = offset;
  }

  size_t depth = 0;
  for (; live > 1; ++depth) {
    if (live > budget) return kOverBudget;
    budget -= live;
    // Offsets differ, so only the last walk can have reached the end of the text.
    if (offsets_[live - 1] + depth == size) {
      --live;
      reached_[offsets_[live]] = states_[live];
    }
    const uint8_t* const next_bytes = text.rest() + depth;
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
    if (!finish_walk(tables, text, state, text.from + offsets_[0] + depth, budget))
      return kOverBudget;
    reached_[offsets_[0]] = state;
  }

  // Two passes, so that no store waits for a keyword to come from memory.
  size_t count = 0;
  for (const uint16_t offset : candidates) {
    offsets_[count] = offset;
    count += static_cast<size_t>(tables.node(reached_[offset]).holds_match());
  }
  const uint32_t from = text.from;
  for (size_t i = 0; i < count; ++i)
    hits[i] = hit_at(tables, from + offsets_[i], reached_[offsets_[i]]);
  return count;
}

}  // namespace ac

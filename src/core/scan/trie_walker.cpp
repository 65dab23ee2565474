#include "core/scan/trie_walker.h"

namespace ac {
namespace {

// So few walks are quicker one after another than in step.
constexpr size_t kFewWalks = 12;

// Takes one walk to its end, from the byte at `position`. False if the budget ends it first.
inline bool finish_walk(const Tables& tables, const Haystack& text, State& state, size_t position,
                        size_t& budget) {
  const size_t first = position;
  const size_t limit = std::min<size_t>(text.size, first + budget);
  while (position < limit && tables.advance(state, text.bytes[position])) ++position;
  budget -= position - first;
  return budget > 0;
}

}  // namespace

size_t TrieWalker::walk(const Tables& tables, const Haystack& text,
                        std::span<const uint16_t> candidates, Want want, size_t budget, Hit* hits) {
  if (want == Want::kAll && candidates.size() > kFewWalks)
    return walk_in_step(tables, text, candidates, budget, hits);
  size_t count = 0;
  for (const uint16_t offset : candidates) {
    const uint32_t start = text.from + offset;
    State state = kRoot;
    if (!finish_walk(tables, text, state, start, budget)) return kOverBudget;
    if (!tables.node(state).holds_match()) continue;
    hits[count] = {start, tables.longest(state, text.bytes + start, text.size - start)};
    if (hits[count].keyword == kNoKeyword) continue;
    ++count;
    if (want == Want::kAny) break;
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
      const size_t offset = offsets_[i];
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
  size_t holding = 0;
  for (const uint16_t offset : candidates) {
    offsets_[holding] = offset;
    holding += static_cast<size_t>(tables.node(reached_[offset]).holds_match());
  }
  size_t count = 0;
  for (const uint16_t offset : std::span(offsets_).first(holding)) {
    const KeywordId keyword = tables.longest(reached_[offset], text.rest() + offset, size - offset);
    if (keyword != kNoKeyword) hits[count++] = {text.from + offset, keyword};
  }
  return count;
}

}  // namespace ac

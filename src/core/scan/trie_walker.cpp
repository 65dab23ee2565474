#include "core/scan/trie_walker.h"

namespace ac {
namespace {

// Up to this many walks are quicker one after another than in step.
constexpr size_t kFewWalks = 12;

// Takes one walk to its end, or with kAny to its first match, from the byte at `position`. Returns
// false if the budget ends it first.
template <Want kWant>
inline bool finish_walk(const Tables& tables, const Haystack& text, State& state, size_t position,
                        size_t& budget) {
  const size_t first = position;
  const size_t limit = std::min<size_t>(text.size, first + budget);
  while (position < limit && tables.advance(state, text.bytes[position])) {
    ++position;
    if (kWant == Want::kAny && tables.node(state).holds_match()) break;
  }
  budget -= position - first;
  return budget > 0;
}

template <Want kWant>
size_t walk_in_turn(const Tables& tables, const Haystack& text,
                    std::span<const uint16_t> candidates, size_t budget, Hit* hits) {
  size_t count = 0;
  for (const uint16_t offset : candidates) {
    const uint32_t start = text.from + offset;
    State state = kRoot;
    if (!finish_walk<kWant>(tables, text, state, start, budget)) return kOverBudget;
    if (!tables.node(state).holds_match()) continue;
    hits[count] = {start, tables.longest(state, text.bytes + start, text.size - start)};
    if (hits[count].keyword == kNoKeyword) continue;
    ++count;
    if (kWant == Want::kAny) break;
  }
  return count;
}

}  // namespace

size_t TrieWalker::walk(const Tables& tables, const Haystack& text,
                        std::span<const uint16_t> candidates, Want want, size_t budget, Hit* hits) {
  if (want == Want::kAny) return walk_in_turn<Want::kAny>(tables, text, candidates, budget, hits);
  return candidates.size() <= kFewWalks
             ? walk_in_turn<Want::kAll>(tables, text, candidates, budget, hits)
             : walk_in_step(tables, text, candidates, budget, hits);
}

size_t TrieWalker::walk_in_step(const Tables& tables, const Haystack& text,
                                std::span<const uint16_t> candidates, size_t budget, Hit* hits) {
  const uint8_t* const rest = text.rest();
  const size_t size = text.rest_size();
  const TrieNodes nodes = tables.nodes();

  // The first step needs no state, and a candidate seldom fails it.
  const State root_base = nodes[kRoot].base(kRoot);
  size_t live = 0;
  for (const uint16_t offset : candidates) {
    const State child = root_base + rest[offset];
    reached_[offset] = kRoot;
    walks_[0][live] = {child, offset};
    live += static_cast<size_t>(nodes[child].byte() == rest[offset]);
  }

  size_t depth = 1;
  const Walk* walks = walks_[0].data();
  for (; live > 1; ++depth) {
    if (live > budget) return kOverBudget;
    budget -= live;
    // Offsets differ, so only the last walk can have reached the end of the text.
    if (walks[live - 1].offset + depth == size) {
      --live;
      reached_[walks[live].offset] = walks[live].state;
    }
    // Into another array, so that no load waits to learn where a store goes.
    Walk* const going_on = walks_[depth % 2].data();
    const uint8_t* const next_bytes = rest + depth;
    size_t kept = 0;
    for (const auto [state, offset] : std::span(walks, live)) {
      const uint8_t byte = next_bytes[offset];
      const State child = nodes[state].base(state) + byte;
      reached_[offset] = state;
      going_on[kept] = {child, offset};
      kept += static_cast<size_t>(nodes[child].byte() == byte);
    }
    walks = going_on;
    live = kept;
  }
  if (live == 1) {
    auto [state, offset] = walks[0];
    if (!finish_walk<Want::kAll>(tables, text, state, text.from + offset + depth, budget))
      return kOverBudget;
    reached_[offset] = state;
  }

  // Two passes, so that no store waits for a keyword to come from memory.
  size_t holding = 0;
  for (const uint16_t offset : candidates) {
    walks_[0][holding] = {reached_[offset], offset};
    holding += static_cast<size_t>(nodes[reached_[offset]].holds_match());
  }
  const uint32_t from = text.from;
  const Column longest = tables.longest_column();
  size_t count = 0;
  for (const auto [state, offset] : std::span(walks_[0]).first(holding)) {
    const KeywordId keyword = tables.keyword_held(longest[state], rest + offset, size - offset);
    if (keyword != kNoKeyword) hits[count++] = {from + offset, keyword};
  }
  return count;
}

}  // namespace ac

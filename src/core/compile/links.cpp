// Slots are in breadth-first order, so one pass over them meets every state after its parent and
// after its failure link.
#include "core/compile/links.h"

namespace ac {
namespace {

void link_keywords(Host& host, Trie& trie, ColumnValues& columns) {
  auto& longest = columns[kLongest];
  auto& total = columns[kTotal];
  KeywordId previous = kNoKeyword;
  for (const Trie::Ending& ending : trie.endings) {
    host.pace();
    KeywordId& lowest = longest[ending.state];
    if (lowest == kNoKeyword) {
      lowest = ending.id;
    } else {
      columns[kNextEqual][previous] = ending.id;
    }
    ++total[lowest];
    previous = ending.id;
  }

  for (State state = 1; state < trie.nodes.size(); ++state) {
    host.pace();
    if (trie.parents[state] == Trie::kUnused) continue;
    const KeywordId shorter = longest[trie.parents[state]];
    const KeywordId own = longest[state];
    longest[state] = own == kNoKeyword ? shorter : own;
    if (longest[state] != kNoKeyword) trie.nodes[state].bits |= TrieNode::kHoldsMatch;
    if (own == kNoKeyword || shorter == kNoKeyword) continue;
    columns[kShorter][own] = shorter;
    const KeywordId first =
        columns[kFirst][shorter] == kNoKeyword ? shorter : columns[kFirst][shorter];
    if (first < own) columns[kFirst][own] = first;
    total[own] += total[shorter];
  }
}

// The tails are stored in the order of their leaves.
void link_tails(Host& host, const Trie& trie, Buffer<uint32_t>& longest) {
  host.in_slices(longest.size(), [&](size_t begin, size_t end) {
    for (size_t state = begin; state < end; ++state)
      longest[state] = Tail::holding_keyword(longest[state]);
  });
  size_t offset = 0;
  for (const Trie::Leaf& leaf : trie.leaves) {
    host.pace();
    longest[leaf.state] = Tail::holding_tail(offset);
    offset += Tail::kHeaderSize + leaf.tail.length;
  }
}

// A state's failure link takes the place of its parent, which nothing needs after that.
void link_states(Host& host, Trie& trie, ColumnValues& columns) {
  auto& failure = columns[kFailure] = std::move(trie.parents);
  auto& dropped = columns[kDropped];
  failure[kRoot] = kRoot;
  for (State state = 1; state < trie.nodes.size(); ++state) {
    host.pace();
    const State parent = std::exchange(failure[state], kRoot);
    if (parent == Trie::kUnused || parent == kRoot) continue;
    const uint8_t byte = trie.nodes[state].byte();
    for (State suffix = failure[parent];; suffix = failure[suffix]) {
      const State child = trie.nodes[suffix].base(suffix) + byte;
      if (trie.nodes[child].byte() == byte) {
        failure[state] = child;
        break;
      }
      if (suffix == kRoot) break;
      if (dropped[state] == kRoot && trie.nodes[suffix].holds_match()) dropped[state] = suffix;
      host.pace();
    }
    if (dropped[state] == kRoot) dropped[state] = dropped[failure[state]];
  }
}

}  // namespace

ColumnValues build_links(Host& host, Trie& trie, const PatternSet& patterns,
                         uint32_t keyword_count) {
  const auto by_state = [&] { return Buffer<uint32_t>(host, trie.nodes.size(), 0); };
  const auto by_keyword = [&] { return Buffer<uint32_t>(host, size_t{keyword_count} + 1, 0); };
  ColumnValues columns{Buffer<uint32_t>(host), by_state(),   by_state(),
                       by_keyword(),           by_keyword(), by_keyword(),
                       by_keyword(),           by_keyword(), by_keyword()};
  columns[kLength].resize(1);
  columns[kLength].resize(size_t{keyword_count} + 1, 1);
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    columns[kLength][pattern.id] = pattern.length;
  }
  link_keywords(host, trie, columns);
  link_tails(host, trie, columns[kLongest]);
  link_states(host, trie, columns);
  return columns;
}

}  // namespace ac

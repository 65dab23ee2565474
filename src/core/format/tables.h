// The tables of a stored value: the trie, its links, what is known of each keyword, and the filter.
// They are free to change: bump kTablesVersion, and older values are rebuilt when they load.
#pragma once

#include <array>

#include "core/format/column.h"
#include "core/format/filter.h"
#include "core/format/keyword_list.h"

namespace ac {

// Also covers how text is folded, since the trie holds folded keywords.
inline constexpr uint32_t kTablesVersion = 1;

// A slot of the double array. Slots are in breadth-first order, so a shallower state is lower.
using State = uint32_t;
inline constexpr State kRoot = 0;

// A slot holds the byte that leads to it and, above that, the distance to its children: the child
// for byte b is at base + b. No two states share a base, so the byte proves the parent.
struct Node {
  // A base may lie this far below its state.
  static constexpr uint32_t kReach = 256;
  static constexpr uint32_t kMaxDistance = (1U << 24) - 1;

  static Node make(uint8_t byte, uint32_t distance) { return {distance << 8 | byte}; }
  uint8_t byte() const { return static_cast<uint8_t>(bits); }
  uint32_t distance() const { return bits >> 8; }
  State base(State self) const { return self + distance() - kReach; }

  uint32_t bits;
};

// Gives the depth of 32 slots: that of the slot before them, and a bit where each level begins.
struct DepthBlock {
  uint32_t level_starts;
  uint32_t depth_before;
};

enum ColumnName : uint8_t {
  // By state.
  kFailure,  // the longest proper suffix that is a state
  kDropped,  // the longest suffix that holds a match and ended on the byte that led here
  kLongest,  // the longest keyword that is a prefix
  // By keyword id. Equal keywords are represented by the lowest id.
  kLength,     // in folded bytes
  kShorter,    // output link: the longest keyword that is a proper prefix
  kNextEqual,  // the next id with the same folded bytes
  kFirst,      // the lowest id among its prefixes, itself included
  kTotal,      // how many ids are its prefixes, itself included
  kColumnCount
};

struct TablesHeader {
  uint32_t slot_count;
  uint32_t state_count;
  uint32_t max_length;
  // Some keyword is not UTF-8, so documents need their own invalid bytes escaped.
  uint8_t has_invalid_bytes;
  uint8_t log_prefix_words;
  uint8_t prefix_width_count;
  std::array<uint8_t, PrefixFilter::kMaxWidths> prefix_widths;
  std::array<uint8_t, kColumnCount> column_widths;
  std::array<uint8_t, 6> padding;
  NibbleFilter nibbles;
};
static_assert(std::has_unique_object_representations_v<TablesHeader>);

// Where each array starts, from the start of the header.
struct TablesLayout {
  TablesLayout(const TablesHeader& header, uint32_t keyword_count);

  size_t nodes;
  size_t prefix_words;
  size_t depths;
  std::array<size_t, kColumnCount> columns{};
  size_t size;
};

// A view of tables, which must outlive it. The constructor checks what keeps a scan in bounds and
// finite, not that the tables describe the keywords: a forged value may match the wrong text.
class Tables {
 public:
  Tables(Host& host, std::string_view stored, uint32_t keyword_count);

  Node node(State state) const { return load<Node>(nodes_ + sizeof(Node) * state); }

  // Follows the goto for `byte`, if there is one.
  bool advance(State& state, uint8_t byte) const {
    const State child = node(state).base(state) + byte;
    if (node(child).byte() != byte) return false;
    state = child;
    return true;
  }

  uint32_t depth(State state) const {
    const auto block = load<DepthBlock>(depths_ + sizeof(DepthBlock) * (state / 32));
    return block.depth_before + std::popcount(block.level_starts << (31 - state % 32));
  }

  State failure(State state) const { return columns_[kFailure][state]; }
  State dropped(State state) const { return columns_[kDropped][state]; }
  KeywordId longest(State state) const { return columns_[kLongest][state]; }

  uint32_t length(KeywordId id) const { return columns_[kLength][id]; }
  KeywordId shorter(KeywordId id) const { return columns_[kShorter][id]; }
  KeywordId next_equal(KeywordId id) const { return columns_[kNextEqual][id]; }
  KeywordId first(KeywordId id) const { return columns_[kFirst][id]; }
  uint32_t total(KeywordId id) const { return columns_[kTotal][id]; }

  uint32_t state_count() const { return header_.state_count; }
  uint32_t max_length() const { return header_.max_length; }
  bool has_invalid_bytes() const { return header_.has_invalid_bytes != 0; }
  const NibbleFilter& nibbles() const { return header_.nibbles; }
  const PrefixFilter& prefixes() const { return prefixes_; }

 private:
  void check_states(Host& host, uint32_t keyword_count) const;
  void check_keywords(Host& host, uint32_t keyword_count) const;

  TablesHeader header_;
  const uint8_t* nodes_;
  const uint8_t* depths_;
  std::array<Column, kColumnCount> columns_;
  PrefixFilter prefixes_;
};

}  // namespace ac

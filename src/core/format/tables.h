// The tables of a stored value: the trie, its links and tails, what is known of each keyword, and
// what finds candidates. They are free to change: bump kTablesVersion, and older values are rebuilt
// when they load.
#pragma once

#include <array>

#include "core/format/column.h"
#include "core/format/prefix_filter.h"
#include "core/format/screen.h"
#include "core/format/tail.h"
#include "core/text/keyword_signs.h"

namespace ac {

// A change to how text is folded raises this too, since the trie holds folded keywords.
inline constexpr uint32_t kTablesVersion = 5;

// A slot of the double array. Slots are in breadth-first order, so a shallower state is lower.
using State = uint32_t;
inline constexpr State kRoot = 0;

// A slot holds the byte that leads to it and the distance to its children: the child for byte b is
// at base + b. No two states share a base, so the byte proves the parent.
struct TrieNode {
  // A base may lie this far below its state.
  static constexpr uint32_t kReach = 256;
  static constexpr uint32_t kMaxDistance = (1U << 23) - 1;
  static constexpr uint32_t kHoldsMatch = 1U << 8;

  static TrieNode make(uint8_t byte, uint32_t distance) { return {distance << 9 | byte}; }
  uint8_t byte() const { return static_cast<uint8_t>(bits); }
  // Returns true if some keyword is a prefix of the state, or ends in its tail.
  bool holds_match() const { return (bits & kHoldsMatch) != 0; }
  uint32_t distance() const { return bits >> 9; }
  State base(State self) const { return self + distance() - kReach; }

  uint32_t bits;
};

class TrieNodes {
 public:
  explicit TrieNodes(const uint8_t* stored) : stored_(stored) {}
  TrieNode operator[](State state) const {
    return load<TrieNode>(stored_ + sizeof(TrieNode) * state);
  }

 private:
  const uint8_t* stored_;
};

enum ColumnName : uint8_t {
  // These have a value for each state.
  kFailure,  // the longest proper suffix that is a state
  kDropped,  // the parent's longest proper suffix that holds a match and has no goto for the byte
  kLongest,  // its tail, or else the longest keyword that is a prefix: see Tail
  // These have a value for each keyword id. Equal keywords are represented by the lowest id.
  kLength,     // in folded bytes
  kShorter,    // output link: the longest keyword that is a proper prefix
  kNextEqual,  // the next id with the same folded bytes
  kFirst,      // the lowest id among its prefixes, if that is not its own
  kTotal,      // how many ids are its prefixes, its own included
  kSameLabel,  // the lowest id that can match and has its label, if that is not its own
  kColumnCount
};

// Says how candidates are found: by one of the screens, and then by the filter if it exists.
struct ScanPlan {
  ScreenKind screen;
  NibbleScreen nibbles;
  GramScreen grams;
  // Takes the gram screen's place on a CPU that can run it. It has the same buckets.
  RegisterScreen registers;
  PrefixFilter filter;
};

struct TablesHeader {
  uint32_t slot_count;
  uint32_t state_count;
  uint32_t min_length;
  uint32_t max_length;
  uint32_t tail_bytes;
  KeywordSigns signs;
  std::array<ColumnShape, kColumnCount> columns;
  ScanPlan plan;
  // This is 1 if some keyword is not UTF-8, so that documents need their own invalid bytes escaped.
  uint16_t has_invalid_bytes;
};
static_assert(std::has_unique_object_representations_v<TablesHeader>);

// Where each array starts, from the start of the header.
struct TablesLayout {
  TablesLayout(const TablesHeader& header, uint32_t keyword_count);

  size_t nodes;
  size_t grams;
  size_t registers;
  size_t filter;
  size_t tails;
  size_t level_starts;  // RankBlocks, with a bit for the first slot of each depth
  std::array<size_t, kColumnCount> columns{};
  size_t size;
};

// A view of tables, which must outlive it. The constructor checks what keeps a scan in bounds and
// finite, not that the tables describe the keywords: a forged value may match the wrong text.
class Tables {
 public:
  Tables(Host& host, std::string_view stored, uint32_t keyword_count);
  // Views tables that have passed those checks before.
  Tables(std::string_view stored, uint32_t keyword_count);

  TrieNodes nodes() const { return TrieNodes(nodes_); }
  TrieNode node(State state) const { return nodes()[state]; }

  // Follows the goto for `byte`, if there is one.
  bool advance(State& state, uint8_t byte) const {
    const State child = node(state).base(state) + byte;
    if (node(child).byte() != byte) return false;
    state = child;
    return true;
  }

  uint32_t depth(State state) const { return RankBlock::holding(level_starts_, state).rank(state); }
  State failure(State state) const { return columns_[kFailure][state]; }
  State dropped(State state) const { return columns_[kDropped][state]; }

  // Returns the longest keyword that `text` starts with, given the state where the walk along it
  // ended.
  KeywordId longest(State state, const uint8_t* text, size_t size) const {
    return keyword_held(columns_[kLongest][state], text, size);
  }
  // These two are longest() in two steps, for a loop that keeps the column in registers.
  Column longest_column() const { return columns_[kLongest]; }
  KeywordId keyword_held(uint32_t held, const uint8_t* text, size_t size) const {
    return Tail::is_tail(held) ? longest_with_tail(Tail::value_of(held), text, size)
                               : Tail::value_of(held);
  }

  // Takes a state's value in the column kLongest, which must name a tail.
  Tail tail(uint32_t held) const { return Tail(tails_ + Tail::value_of(held)); }

  uint32_t length(KeywordId id) const { return columns_[kLength][id]; }
  KeywordId shorter(KeywordId id) const { return columns_[kShorter][id]; }
  KeywordId next_equal(KeywordId id) const { return columns_[kNextEqual][id]; }
  KeywordId first(KeywordId id) const { return link_or_own(kFirst, id); }
  KeywordId first_with_label(KeywordId id) const { return link_or_own(kSameLabel, id); }
  uint32_t total(KeywordId id) const { return columns_[kTotal][id]; }

  uint32_t keyword_count() const { return keyword_count_; }
  uint32_t slot_count() const { return header_.slot_count; }
  uint32_t state_count() const { return header_.state_count; }
  uint32_t min_length() const { return header_.min_length; }
  uint32_t max_length() const { return header_.max_length; }
  bool has_invalid_bytes() const { return header_.has_invalid_bytes != 0; }
  KeywordSigns signs() const { return header_.signs; }
  const ScanPlan& plan() const { return header_.plan; }
  const uint8_t* grams() const { return grams_; }
  const uint8_t* registers() const { return registers_.data() + registers_offset_; }
  const uint8_t* filter_words() const { return filter_words_; }

 private:
  KeywordId link_or_own(ColumnName column, KeywordId id) const {
    const KeywordId link = columns_[column][id];
    return link | (id & -static_cast<uint32_t>(link == kNoKeyword));
  }
  KeywordId longest_with_tail(size_t offset, const uint8_t* text, size_t size) const;
  bool holds_what_exists(uint32_t held) const;
  bool states_are_sound(Host& host) const;
  bool keywords_are_sound(Host& host) const;

  TablesHeader header_;
  uint32_t keyword_count_;
  const uint8_t* nodes_;
  const uint8_t* level_starts_;
  const uint8_t* tails_;
  const uint8_t* grams_;
  const uint8_t* filter_words_;
  std::array<Column, kColumnCount> columns_;
  // A copy of the register screen, which starts at a cache line. The screen loads all of its tables
  // for each block of text, and loads that straddle two lines are half as fast.
  static constexpr size_t kCacheLine = 64;
  size_t registers_offset_;
  std::array<uint8_t, RegisterScreen::kMostSize + kCacheLine> registers_;
};

}  // namespace ac

#include "core/spelling/approximate_trie.h"

#include <limits>

#include "core/base/error.h"
#include "core/base/sort.h"
#include "core/compile/pattern.h"
#include "core/spelling/typo_limits.h"

namespace ac {
namespace {

using Node = ApproximateTrie::Node;
using Terminal = ApproximateTrie::Terminal;
using Char = CharKinds::Char;

struct Counts {
  uint32_t filter_words;
  uint32_t nodes;
};

class TrieBuilder {
 public:
  TrieBuilder(Host& host, const CharKinds& kinds, const Options& options)
      : host_(host),
        kinds_(kinds),
        options_(options),
        keyword_(host),
        pattern_(host),
        symbols_(host),
        items_(host),
        skeleton_(host),
        skeleton_typos_(host),
        filter_(host),
        children_(host),
        nodes_(host),
        terminals_(host) {}

  void add_keyword(std::string_view folded, KeywordId leader, bool is_exception);
  // Makes the nodes. After it, no keyword can be added.
  void finish();
  const ApproximateFilter::Builder& filter() const { return filter_; }
  std::span<const Node> nodes() const { return {nodes_.data(), nodes_.size()}; }
  std::span<const Terminal> terminals() const { return {terminals_.data(), terminals_.size()}; }

 private:
  // A character of a pattern, with what the pattern gives to the node's fields of the same names.
  struct Symbol {
    uint32_t code : 21;
    uint32_t word_typos : 2;
    uint32_t end_typos : 2;
  };
  struct Item {
    uint32_t next;  // the place in symbols_ of the first that has no node yet
    uint32_t code;  // of that symbol
    Terminal terminal;
  };
  // The items that pass through one node.
  struct Range {
    uint32_t begin;
    uint32_t end;
  };

  struct Child {
    Node node;
    Range range;
    uint32_t order;
  };

  size_t normalise();
  void add_break(std::span<const Char> gap, CharKind before, CharKind after);
  void add_pattern(std::span<const Char> pattern, Terminal terminal);
  void add_to_filter(Terminal terminal);
  void find_children(Range range);
  void add_children(uint32_t parent, Range range, Buffer<Range>& next_level);

  Host& host_;
  const CharKinds& kinds_;
  const Options& options_;
  Buffer<Char> keyword_;
  Buffer<Char> pattern_;
  Buffer<Symbol> symbols_;  // of every pattern, each ended by kEnd
  Buffer<Item> items_;
  Bytes skeleton_;
  Bytes skeleton_typos_;
  ApproximateFilter::Builder filter_;
  Buffer<Child> children_;
  Buffer<Node> nodes_;
  Buffer<Terminal> terminals_;
};

void TrieBuilder::add_keyword(std::string_view folded, KeywordId leader, bool is_exception) {
  keyword_.clear();
  size_t letters = 0;
  for (size_t offset = 0; offset < folded.size(); offset += keyword_.back().size) {
    host_.pace(4);
    keyword_.push_back(kinds_.read(folded, offset));
    letters += is_letter(keyword_.back().kind) ? 1 : 0;
  }
  const uint8_t last = folded.back();
  const uint8_t before_last = folded.size() > 1 ? folded[folded.size() - 2] : 0;
  Terminal terminal{};
  terminal.leader = leader;
  terminal.typos = is_exception ? 0 : std::min(options_.typos, typos_for_keyword(letters));
  terminal.endings = Endings::kinds_after(before_last, last) |
                     (Endings::takes_ies(before_last, last) ? Endings::kIes : 0);
  terminal.may_join = letters >= kFewestLettersToJoin;
  if (!options_.ignore_punctuation) {
    if (terminal.typos != 0) add_pattern({keyword_.data(), keyword_.size()}, terminal);
    return;
  }
  const size_t required = normalise();
  if (required == 0) return;
  add_pattern({pattern_.data(), pattern_.size()}, terminal);
  if (required == pattern_.size()) return;
  terminal.is_cut = true;
  terminal.endings = 0;
  add_pattern({pattern_.data(), required}, terminal);
}

// Turns keyword_ into pattern_, and returns how many of its characters the text must have. That is
// 0 for a keyword that is only a break.
size_t TrieBuilder::normalise() {
  pattern_.clear();
  const auto is_solid = [](Char each) { return !is_break(each.kind); };
  const Char* const end = keyword_.end();
  const Char* next = std::find_if(std::as_const(keyword_).begin(), end, is_solid);
  if (next == end) return 0;
  pattern_.append(keyword_.data(), next - keyword_.data());
  for (;;) {
    pattern_.push_back(*next);
    const Char* const gap = next + 1;
    next = std::find_if(gap, end, is_solid);
    if (next == end) {
      pattern_.append(gap, end - gap);
      break;
    }
    if (next != gap) add_break({gap, next}, gap[-1].kind, next->kind);
  }
  size_t size = pattern_.size();
  const auto ends_in_stop = [&] {
    const Char last = pattern_[size - 1];
    return is_break(last.kind) &&
           std::u32string_view(U".,!?").find(last.code) != std::u32string_view::npos;
  };
  if (!ends_in_stop()) return size;
  while (ends_in_stop()) --size;
  while (pattern_[size - 1].kind == CharKind::kSpace) --size;
  return size;
}

void TrieBuilder::add_break(std::span<const Char> gap, CharKind before, CharKind after) {
  const auto is_space = [](Char each) { return each.kind == CharKind::kSpace; };
  if (before == CharKind::kDigit && after == CharKind::kDigit &&
      std::none_of(gap.begin(), gap.end(), is_space)) {
    pattern_.append(gap.data(), gap.size());
  } else if ((before != CharKind::kSign && after != CharKind::kSign) ||
             !std::all_of(gap.begin(), gap.end(), is_space)) {
    pattern_.push_back({' ', 1, CharKind::kSpace});
  }
}

void TrieBuilder::add_pattern(std::span<const Char> pattern, Terminal terminal) {
  // No form is long enough for this, even if it leaves out every break.
  if (pattern.size() > size_t{3} * kLongestApproximate) return;
  if (symbols_.size() + pattern.size() >= std::numeric_limits<uint32_t>::max() / 2)
    throw Error(Fault::kTooLarge, "keywords are too long in all for ignore_punctuation or typos");
  skeleton_.clear();
  skeleton_typos_.clear();
  items_.push_back({static_cast<uint32_t>(symbols_.size()), 0, terminal});
  for (size_t begin = 0, end = 0; begin < pattern.size(); begin = end) {
    bool has_digit = false;
    do {
      has_digit |= pattern[end++].kind == CharKind::kDigit;
    } while (end < pattern.size() && are_of_one_word(pattern[end - 1].kind, pattern[end].kind));
    const uint32_t typos = has_digit ? 0 : std::min(terminal.typos, typos_for_word(end - begin));
    for (size_t i = begin; i < end; ++i) {
      symbols_.push_back({pattern[i].code, typos, i + 1 == end ? typos : 0});
      if (is_break(pattern[i].kind)) continue;
      skeleton_.push_back(ApproximateFilter::skeleton_byte(pattern[i].code));
      skeleton_typos_.push_back(typos);
    }
  }
  symbols_.push_back({Node::kEnd, 0, 0});
  if (terminal.is_cut) return;  // the whole pattern has the same skeleton
  add_to_filter(terminal);
  if (!options_.plurals || (terminal.endings & Endings::kIes) == 0) return;
  skeleton_.back() = 'i';
  add_to_filter(terminal);
}

void TrieBuilder::add_to_filter(Terminal terminal) {
  const std::span<const uint8_t> skeleton(skeleton_.data(), skeleton_.size());
  const std::span<const uint8_t> typos(skeleton_typos_.data(), skeleton_typos_.size());
  const auto is_in_plain_word = [](Char each) { return is_word_char(each.kind); };
  if (std::ranges::max(typos) != 0) {
    filter_.add_with_typos(skeleton, typos, terminal.typos == kMostTypos);
  } else if (options_.ignore_punctuation && !std::ranges::all_of(keyword_, is_in_plain_word)) {
    filter_.add_exact(skeleton);
  }
}

// This is a radix sort of the patterns, a level of the trie at a time.
void TrieBuilder::finish() {
  nodes_.push_back({0, options_.typos, 0, 0, 0, 0, 0});
  Buffer<Range> level(host_, 1, {0, static_cast<uint32_t>(items_.size())});
  Buffer<Range> next_level(host_);
  for (uint32_t parent = 0; !level.empty(); level.swap(next_level)) {
    next_level.clear();
    for (const Range range : level) add_children(parent++, range, next_level);
  }
  // One more node says where the last one's children end.
  nodes_.push_back({Node::kEnd, 0, 0, 0, 0, static_cast<uint32_t>(nodes_.size()), 0});
}

// Fills children_, and moves each of the items on by a symbol.
void TrieBuilder::find_children(Range range) {
  const std::span<Item> items(items_.data() + range.begin, items_.data() + range.end);
  for (Item& item : items) {
    host_.pace(4);
    item.code = symbols_[item.next].code;
  }
  if (items.size() > 1) {
    std::sort(items.begin(), items.end(), [&](const Item& left, const Item& right) {
      host_.pace();
      return left.code < right.code;
    });
  }
  children_.clear();
  for (uint32_t begin = range.begin, end = begin; begin < range.end; begin = end) {
    Node child{items_[begin].code, 0, 0, 0, 0, 0, 0};
    for (; end < range.end && items_[end].code == child.code; ++end) {
      const Symbol symbol = symbols_[items_[end].next++];
      child.keyword_typos = std::max<uint32_t>(child.keyword_typos, items_[end].terminal.typos);
      child.word_typos = std::max<uint32_t>(child.word_typos, symbol.word_typos);
      child.end_typos = std::max<uint32_t>(child.end_typos, symbol.end_typos);
    }
    children_.push_back({child, {begin, end}, 0});
  }
}

void TrieBuilder::add_children(uint32_t parent, Range range, Buffer<Range>& next_level) {
  find_children(range);
  // Of the children that share a bit, the one with the most patterns gets the quick place.
  if (children_.size() > 1) {
    paced_sort(host_, children_, [](const Child& left, const Child& right) {
      return left.range.end - left.range.begin > right.range.end - right.range.begin;
    });
  }
  uint32_t buckets = 0;
  for (Child& child : children_) {
    const uint32_t bit =
        child.node.code == Node::kEnd ? 0 : Node::bit_of(child.node.code) & ~buckets;
    child.order = bit != 0 ? std::countr_zero(bit) : 32 + child.node.code;
    buckets |= bit;
  }
  if (children_.size() > 1) {
    paced_sort(host_, children_,
               [](const Child& left, const Child& right) { return left.order < right.order; });
  }
  nodes_[parent].first_child = static_cast<uint32_t>(nodes_.size());
  nodes_[parent].buckets |= buckets;
  for (Child& child : children_) {
    if (child.node.code == Node::kEnd) {
      nodes_[parent].ends_pattern = 1;
      child.node.buckets = static_cast<uint32_t>(terminals_.size());
      for (; child.range.begin < child.range.end; ++child.range.begin)
        terminals_.push_back(items_[child.range.begin].terminal);
      terminals_.back().is_last = true;
    }
    nodes_.push_back(child.node);
    next_level.push_back(child.range);
  }
}

void add_keywords(Host& host, const KeywordList& list, const Tables& tables, const Options& options,
                  TrieBuilder& builder) {
  Bytes is_follower(host, size_t{tables.keyword_count()} + 1, 0);
  const PatternSet patterns(host, list, options);
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    if (pattern.id > list.size()) continue;  // a plural's stem
    is_follower[tables.next_equal(pattern.id)] = 1;
    if (is_follower[pattern.id] != 0) continue;
    builder.add_keyword(view_of(patterns.bytes(pattern), pattern.length), pattern.id,
                        list.is_exception(pattern.id));
  }
}

}  // namespace

ApproximateTrie::ApproximateTrie(Host& host, const KeywordList& list, const Tables& tables,
                                 const Options& options, size_t memory_budget)
    : kinds_(host, options), own_bytes_(host) {
  BudgetHost budget(host, memory_budget);
  TrieBuilder builder(budget, kinds_, options);
  add_keywords(budget, list, tables, options, builder);
  builder.finish();

  const Buffer<uint64_t> filter = builder.filter().finish();
  const std::span<const uint64_t> words(filter.data(), filter.size());
  const Counts counts{static_cast<uint32_t>(words.size()),
                      static_cast<uint32_t>(builder.nodes().size())};
  const size_t size = sizeof counts + words.size_bytes() + builder.nodes().size_bytes() +
                      builder.terminals().size_bytes();
  budget.charge(size);
  own_bytes_.reserve(size);
  const auto add = [&](auto values) {
    own_bytes_.append(reinterpret_cast<const uint8_t*>(values.data()), values.size_bytes());
  };
  add(std::span(&counts, 1));
  add(words);
  add(builder.nodes());
  add(builder.terminals());
  view(view_of(own_bytes_));
}

ApproximateTrie::ApproximateTrie(Host& host, const Options& options, std::string_view bytes)
    : kinds_(host, options), own_bytes_(host) {
  view(bytes);
}

void ApproximateTrie::view(std::string_view bytes) {
  bytes_ = bytes;
  const auto counts = load<Counts>(bytes.data());
  const auto* const words = reinterpret_cast<const uint64_t*>(bytes.data() + sizeof counts);
  filter_ = ApproximateFilter({words, counts.filter_words});
  nodes_ = reinterpret_cast<const Node*>(words + counts.filter_words);
  terminals_ = reinterpret_cast<const Terminal*>(nodes_ + counts.nodes);
}

const Node* ApproximateTrie::search_children(const Node& node, char32_t code) const {
  const std::span<const Node> others = children(node).subspan(std::popcount(node.buckets));
  const auto found = std::partition_point(others.begin(), others.end(),
                                          [&](const Node& each) { return each.code < code; });
  return found != others.end() && found->code == code ? &*found : nullptr;
}

}  // namespace ac

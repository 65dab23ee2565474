#include "core/spelling/star_index.h"

#include <bit>
#include <limits>

#include "core/format/damage.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

constexpr State kNoState = ~State{0};
constexpr uint32_t kDeepest = StarIndex::kMostChars * utf8::kMaxBytes;

uint32_t blocks_for(uint32_t patterns) {
  return (patterns + StarIndex::kBlockSize - 1) / StarIndex::kBlockSize;
}

}  // namespace

// It trusts no more of the tables than loading has checked.
class StarIndex::Builder {
 public:
  Builder(Host& host, const Options& options, const Tables& tables)
      : host_(host),
        chars_(CharTable::of(host, options)),
        tables_(tables),
        nodes_(host),
        ranges_(host),
        last_states_(host),
        patterns_(host),
        blocks_(host),
        signatures_(host),
        slices_(host),
        text_(host),
        codes_(host) {}

  Buffer<uint64_t> build(const EntryTraits& traits, uint32_t entry_count) {
    find_parents();
    rank_patterns();
    describe_patterns(traits, entry_count);
    for (uint32_t first = 0; first < patterns_.size(); first += kBlockSize) add_block(first);
    return joined();
  }

 private:
  struct Node {
    State parent = kNoState;  // none if the slot is unused, or too deep
    uint32_t depth = 0;
    KeywordId leader = kNoKeyword;  // of the pattern that ends here, or in the state's tail
  };

  // The byte in a slot gives the base that leads to it, and each base belongs to one earlier state.
  void find_parents() {
    Buffer<State> owners(host_, tables_.slot_count(), kNoState);
    nodes_.resize(tables_.slot_count(), Node{});
    owners[tables_.node(kRoot).base(kRoot)] = kRoot;
    for (State state = kRoot + 1; state < nodes_.size(); ++state) {
      host_.pace(4);
      const TrieNode slot = tables_.node(state);
      const State parent = slot.byte() <= state ? owners[state - slot.byte()] : kNoState;
      if (parent == kNoState || nodes_[parent].depth == kDeepest) continue;
      owners[slot.base(state)] = state;
      Node& node = nodes_[state] = {parent, nodes_[parent].depth + 1};
      if (!slot.holds_match()) continue;
      const uint32_t held = tables_.longest_column()[state];
      if (Tail::is_tail(held)) {
        node.leader = tables_.tail(held).keyword();
      } else if (tables_.length(Tail::value_of(held)) == node.depth) {
        node.leader = Tail::value_of(held);
      }
    }
  }

  // Counts the patterns below each state, from the leaves up. Then gives each state its range, from
  // the root down: siblings come in the order of their bytes, so the ranks are in sorted order.
  void rank_patterns() {
    ranges_.resize(nodes_.size(), Range{0, 0});
    for (size_t state = nodes_.size(); state-- > kRoot + 1;) {
      host_.pace();
      if (nodes_[state].leader != kNoKeyword) ++ranges_[state].end;
      if (nodes_[state].parent != kNoState) ranges_[nodes_[state].parent].end += ranges_[state].end;
    }
    const uint32_t count = std::exchange(ranges_[kRoot].end, 0);
    require_sound(count <= tables_.keyword_count(), "the trie has more keywords than the list");
    last_states_.resize(count);
    for (State state = kRoot + 1; state < nodes_.size(); ++state) {
      host_.pace();
      if (nodes_[state].parent == kNoState) continue;
      Range& parent = ranges_[nodes_[state].parent];
      const uint32_t first = std::exchange(parent.end, parent.end + ranges_[state].end);
      ranges_[state] = {first, first};
      if (nodes_[state].leader != kNoKeyword) last_states_[ranges_[state].end++] = state;
    }
  }

  // add_block() adds the endings that depend on the pattern's last letters.
  void describe_patterns(const EntryTraits& traits, uint32_t entry_count) {
    Buffer<Pattern> by_id(host_, size_t{tables_.keyword_count()} + 1, Pattern{});
    for (KeywordId id = tables_.keyword_count(); id != kNoKeyword; --id) {
      host_.pace();
      Pattern& pattern = by_id[id] = by_id[tables_.next_equal(id)];
      pattern.leader = id;
      // A stem stands for keywords of any kind.
      pattern.flags |= id > entry_count ? kOpenStart | kOpenEnd : traits[id];
      if (id > entry_count) pattern.endings = Endings::kIes;
    }
    patterns_.reserve(last_states_.size());
    for (const State state : last_states_) {
      host_.pace();
      patterns_.push_back(by_id[nodes_[state].leader]);
    }
  }

  // Puts in text_ the bytes of the pattern that ends at the state, or in its tail.
  void spell(State last) {
    text_.resize(nodes_[last].depth);
    for (State state = last; state != kRoot; state = nodes_[state].parent)
      text_[nodes_[state].depth - 1] = tables_.node(state).byte();
    if (const uint32_t held = tables_.longest_column()[last]; Tail::is_tail(held)) {
      const Tail tail = tables_.tail(held);
      for (size_t i = 0; i < tail.length(); ++i) text_.push_back(tail[i]);
    }
    host_.pace(4 * text_.size());
  }

  void add_block(uint32_t first) {
    const uint32_t count = std::min<size_t>(kBlockSize, patterns_.size() - first);
    std::array<uint32_t, kBlockSize> lengths{};
    char32_t highest = 0x7F;
    signatures_.push_back(0);
    codes_.clear();
    for (uint32_t i = 0; i < count; ++i) {
      spell(last_states_[first + i]);
      const size_t size = text_.size();
      patterns_[first + i].endings |=
          Endings::kinds_after(size > 1 ? text_[size - 2] : 0, text_[size - 1]);
      for (size_t offset = 0; offset < size && lengths[i] <= kMostChars; ++lengths[i]) {
        const utf8::Char next = utf8::decode(&text_[offset], size - offset);
        codes_.push_back(next.code);
        signatures_.back() |= signature_of(next.code);
        highest = std::max(highest, next.code);
        offset += next.size;
      }
    }

    const Block block{static_cast<uint32_t>(slices_.size()),
                      static_cast<uint16_t>(*std::max_element(lengths.begin(), lengths.end())),
                      static_cast<uint16_t>(std::bit_width(uint32_t{highest}))};
    const size_t stride = Slice::kFirstBit + block.bits;
    slices_.resize(slices_.size() + block.positions * stride, 0);
    require_sound(slices_.size() <= std::numeric_limits<uint32_t>::max(), "the trie is too large");
    blocks_.push_back(block);
    const char32_t* code = codes_.data();
    for (uint32_t i = 0; i < count; ++i) {
      uint64_t* words = &slices_[block.start];
      for (uint32_t position = 0; position < lengths[i]; ++position, ++code, words += stride) {
        words[Slice::kLetters] |= uint64_t{is_letter(*code)} << i;
        words[Slice::kAscii] |= uint64_t{*code < 0x80} << i;
        words[Slice::kLastChars] |= uint64_t{position + 1 == lengths[i]} << i;
        for (uint32_t bit = 0; bit < block.bits; ++bit)
          words[Slice::kFirstBit + bit] |= uint64_t{*code >> bit & 1} << i;
      }
    }
  }

  bool is_letter(char32_t code) const {
    const WordClass word_class = chars_.info(code).word_class;
    return code > '9' && (word_class == WordClass::kWord || word_class == WordClass::kSpaceless);
  }

  Buffer<uint64_t> joined() const {
    Buffer<uint64_t> words(host_);
    words.reserve(1 + signatures_.size() + ranges_.size() + patterns_.size() + blocks_.size() +
                  slices_.size());
    const auto add = [&](const auto& element) {
      static_assert(sizeof element == sizeof(uint64_t));
      host_.pace();
      words.push_back(load<uint64_t>(&element));
    };
    add(Counts{static_cast<uint32_t>(ranges_.size()), static_cast<uint32_t>(patterns_.size())});
    std::for_each(ranges_.begin(), ranges_.end(), add);
    std::for_each(patterns_.begin(), patterns_.end(), add);
    std::for_each(blocks_.begin(), blocks_.end(), add);
    words.append(signatures_.data(), signatures_.size());
    words.append(slices_.data(), slices_.size());
    return words;
  }

  Host& host_;
  CharTable& chars_;
  const Tables& tables_;
  Buffer<Node> nodes_;  // by state
  Buffer<Range> ranges_;
  Buffer<State> last_states_;  // by rank
  Buffer<Pattern> patterns_;
  Buffer<Block> blocks_;
  Buffer<uint64_t> signatures_;
  Buffer<uint64_t> slices_;
  Bytes text_;              // of one pattern
  Buffer<char32_t> codes_;  // of one block's patterns
};

StarIndex::StarIndex(Host& host, const Options& options, const Tables& tables,
                     const EntryTraits& traits, uint32_t entry_count)
    : own_words_(host) {
  if (!options.disguises) return;
  own_words_ = Builder(host, options, tables).build(traits, entry_count);
  view({reinterpret_cast<const char*>(own_words_.data()), own_words_.size() * sizeof(uint64_t)});
}

void StarIndex::view(std::string_view bytes) {
  if (bytes.empty()) return;
  bytes_ = bytes;
  const auto counts = load<Counts>(bytes.data());
  ranges_ = reinterpret_cast<const uint64_t*>(bytes.data()) + 1;
  patterns_ = ranges_ + counts.states;
  blocks_ = patterns_ + counts.patterns;
  signatures_ = blocks_ + blocks_for(counts.patterns);
  slices_ = signatures_ + blocks_for(counts.patterns);
}

char32_t StarIndex::Slice::char_of(uint32_t pattern) const {
  char32_t code = 0;
  for (uint32_t bit = 0; bit < bits_; ++bit)
    code |= static_cast<char32_t>(words_[kFirstBit + bit] >> pattern & 1) << bit;
  return code;
}

}  // namespace ac

// The trie grows a level at a time. Each state of the current level owns the run of patterns that
// pass through it; sorting that run by its next byte gives the children. So the build is a radix
// sort of the patterns: linear in their bytes, with no pointer-based trie in between.
#include "core/compile/trie.h"

#include "core/base/error.h"
#include "core/compile/slot_allocator.h"
#include "core/format/envelope.h"

namespace ac {
namespace {

class TrieBuilder {
 public:
  TrieBuilder(Host& host, const PatternSet& patterns, size_t other_bytes)
      : host_(host),
        patterns_(patterns),
        other_bytes_(other_bytes),
        trie_{Buffer<TrieNode>(host), Buffer<State>(host), Buffer<State>(host),
              Buffer<Trie::Ending>(host), Buffer<Trie::Leaf>(host)},
        slots_(host),
        runs_(host),
        next_runs_(host),
        items_(host),
        sorted_(host) {}

  Trie build() && {
    const std::span<const Pattern> all = patterns_.patterns();
    items_.reserve(all.size());
    for (const Pattern& pattern : all) {
      host_.pace();
      items_.push_back({pattern, 0});
    }
    trie_.endings.reserve(all.size());
    // Enough for most lists of words. Each growth would touch new pages, which cost more than the
    // build.
    trie_.nodes.reserve(kUsualSlotsPerPattern * all.size());
    trie_.parents.reserve(kUsualSlotsPerPattern * all.size());
    trie_.leaves.reserve(all.size());
    cover_slots(0);
    runs_.push_back({kRoot, static_cast<uint32_t>(all.size())});
    for (uint32_t depth = 0; !runs_.empty(); ++depth) build_level(depth);
    return std::move(trie_);
  }

 private:
  struct Item {
    Pattern pattern;
    uint32_t key;  // kEnded, or the next byte plus one
  };
  struct Run {
    State state;
    uint32_t size;
  };
  static constexpr uint32_t kEnded = 0;
  static constexpr size_t kKeyCount = 257;
  static constexpr size_t kInsertionSortLimit = 24;
  static constexpr size_t kUsualSlotsPerPattern = 4;

  void build_level(uint32_t depth) {
    // A pass of its own, so that the cache misses overlap.
    host_.in_slices(items_.size(), [&](size_t begin, size_t end) {
      for (Item& item : std::span(items_.data() + begin, end - begin)) {
        item.key = depth < item.pattern.length ? patterns_.bytes(item.pattern)[depth] + 1 : kEnded;
      }
    });
    const State level_start = slots_.start_level();
    next_runs_.clear();
    kept_ = 0;
    Item* first = items_.data();
    for (const Run& run : runs_) {
      host_.pace(run.size);
      const std::span<Item> items(first, run.size);
      if (depth > 0 && is_one_tail(items, depth)) {
        end_in_tail(run.state, items, depth);
      } else {
        expand(run.state, items, depth);
      }
      if (run.size > 1 && depth < trie_.alike_for.size()) trie_.alike_for[depth] += run.size;
      first += run.size;
    }
    items_.resize(kept_);
    runs_.swap(next_runs_);
    if (!runs_.empty()) trie_.level_starts.push_back(level_start);
    // The columns may turn out to take next to nothing.
    require_storable(other_bytes_ + certain_bytes_);
  }

  // Whether the run is one pattern, however many times, with a tail's length left.
  bool is_one_tail(std::span<const Item> run, uint32_t depth) const {
    const Pattern& first = run.front().pattern;
    const uint32_t left = first.length - depth;
    if (left < Tail::kShortest || left > Tail::kLongest) return false;
    return std::all_of(run.begin() + 1, run.end(), [&](const Item& item) {
      return item.key == run.front().key && item.pattern.length == first.length &&
             std::memcmp(patterns_.bytes(item.pattern) + depth, patterns_.bytes(first) + depth,
                         left) == 0;
    });
  }

  // Its bytes are copied later, once it is known that they fit.
  void end_in_tail(State state, std::span<const Item> run, uint32_t depth) {
    const Pattern& first = run.front().pattern;
    const uint32_t length = first.length - depth;
    trie_.leaves.push_back({state, {first.offset + depth, length, first.id}});
    trie_.tail_bytes += Tail::kHeaderSize + length;
    if (run.size() > 1) certain_bytes_ += Tail::kHeaderSize + length;
    for (const Item& item : run) trie_.endings.push_back({state, item.pattern.id});
  }

  // The least that a pattern takes for the bytes that it shares with no other.
  static size_t size_alone(size_t bytes) {
    const size_t in_tail = std::min<size_t>(bytes, Tail::kLongest);
    return in_tail + (bytes - in_tail) * sizeof(TrieNode);
  }

  // Gives `state` its children, and keeps the patterns that go on to them.
  void expand(State state, std::span<Item> run, uint32_t depth) {
    sort_by_key(run);
    std::array<uint8_t, 256> bytes;
    size_t child_count = 0;
    uint32_t previous_key = kEnded;
    for (const Item& item : run) {
      host_.pace();
      if (item.key == kEnded) {
        trie_.endings.push_back({state, item.pattern.id});
        continue;
      }
      if (item.key != previous_key) {
        bytes[child_count++] = static_cast<uint8_t>(item.key - 1);
        next_runs_.push_back({0, 0});
        previous_key = item.key;
      }
      ++next_runs_.back().size;
      items_[kept_++] = item;
    }
    if (child_count == 0) return;

    const State base = slots_.place({bytes.data(), child_count});
    cover_slots(base);
    link(state, base);
    size_t item_index = kept_;
    for (size_t i = child_count; i-- > 0;) {
      Run& child = next_runs_[next_runs_.size() - child_count + i];
      child.state = base + bytes[i];
      trie_.nodes[child.state] = TrieNode::make(bytes[i], trie_.nodes[child.state].distance());
      trie_.parents[child.state] = state;
      item_index -= child.size;
      if (run.size() == 1) continue;
      certain_bytes_ += sizeof(TrieNode);
      if (child.size == 1)
        certain_bytes_ += size_alone(items_[item_index].pattern.length - depth - 1);
    }
    trie_.state_count += child_count;
  }

  // Stable, so equal patterns stay in the order of their ids.
  void sort_by_key(std::span<Item> run) {
    if (run.size() <= kInsertionSortLimit) {
      for (size_t i = 1; i < run.size(); ++i) {
        const Item item = run[i];
        size_t place = i;
        for (; place > 0 && run[place - 1].key > item.key; --place) run[place] = run[place - 1];
        run[place] = item;
      }
      return;
    }
    std::array<uint32_t, kKeyCount + 1> starts{};
    host_.in_slices(run.size(), [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) ++starts[run[i].key + 1];
    });
    if (starts[run[0].key + 1] == run.size()) return;
    for (size_t key = 1; key < kKeyCount; ++key) starts[key] += starts[key - 1];
    sorted_.resize(run.size());
    host_.in_slices(run.size(), [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) sorted_[starts[run[i].key]++] = run[i];
    });
    paced_copy(host_, sorted_.data(), run.size(), run.data());
  }

  void link(State state, State base) {
    const uint32_t distance = base + TrieNode::kReach - state;
    if (distance > TrieNode::kMaxDistance) {
      throw Error(Fault::kTooLarge,
                  "the list is too long: about %u million distinct keywords fit one automaton",
                  (TrieNode::kMaxDistance + 1) >> 20);
    }
    trie_.nodes[state] = TrieNode::make(trie_.nodes[state].byte(), distance);
  }

  // Any base may be asked for any byte, and every slot has the childless base of its block of 256.
  void cover_slots(State base) {
    const State end = SlotAllocator::childless_base(base + 255) + 256;
    for (auto slot = static_cast<State>(trie_.nodes.size()); slot < end; ++slot) {
      trie_.nodes.push_back(
          TrieNode::make(SlotAllocator::unused_byte(slot),
                         SlotAllocator::childless_base(slot) + TrieNode::kReach - slot));
      trie_.parents.push_back(Trie::kUnused);
    }
  }

  Host& host_;
  const PatternSet& patterns_;
  size_t other_bytes_;
  size_t certain_bytes_ = 0;
  Trie trie_;
  SlotAllocator slots_;
  Buffer<Run> runs_;
  Buffer<Run> next_runs_;
  Buffer<Item> items_;
  Buffer<Item> sorted_;
  size_t kept_ = 0;
};

}  // namespace

Trie build_trie(Host& host, const PatternSet& patterns, size_t other_bytes) {
  return TrieBuilder(host, patterns, other_bytes).build();
}

}  // namespace ac

// The sets of patterns that fit a text with stars in it. After "s*" that is the patterns that start
// with an s and another letter; reading "a" narrows it to those whose third character is an a.
//
// A set is a bitmap over the StarIndex, without its empty blocks. A star rules out few patterns, so
// it is only noted, and is tested with the next character. The same steps always lead to the same
// set number, so a walk can tell when two readings of a text have met again.
#pragma once

#include "core/base/keyed_list.h"
#include "core/spelling/star_index.h"

namespace ac {

class PatternSets {
 public:
  using Set = uint32_t;
  static constexpr Set kEmpty = 0;

  explicit PatternSets(Host& host) : host_(host), sets_(host), blocks_(host), steps_(host) {}

  // Forgets every set.
  void reset(const StarIndex& index) {
    index_ = &index;
    sets_.clear();
    blocks_.clear();
    steps_.clear();
  }

  // Returns the patterns of `ranges`, of which `position` characters have been read. No range is
  // empty, and the ranges must be the same whenever the state and the position are.
  Set start(State state, uint32_t position, std::span<const StarIndex::Range> ranges);
  // These return the patterns of the set whose next character is any letter, or is `code`.
  Set after_star(Set set);
  Set after_char(Set set, char32_t code);

  // Whether all the characters of some pattern in the set have been read. It may say yes wrongly.
  bool may_have_complete(Set set) const { return sets_[set - 1].may_have_complete; }
  // Calls visit(StarIndex::Pattern) for each such pattern.
  template <class Visit>
  void for_each_complete(Set set, Visit&& visit) const {
    const Extent extent = sets_[set - 1];
    host_.pace(extent.end - extent.first);
    for (uint32_t i = extent.first; i < extent.end; ++i) {
      const auto [number, members] = blocks_[i];
      const uint64_t ended = members & index_->slice(number, extent.position - 1).last_chars();
      for (uint64_t left = under_stars(extent, number, ended); left != 0; left &= left - 1) {
        host_.pace();
        visit(index_->pattern(number * StarIndex::kBlockSize + std::countr_zero(left)));
      }
    }
  }

 private:
  // A set's part of one block of the index.
  struct Block {
    uint32_t number;
    uint64_t members;
  };
  struct Extent {
    uint32_t first;  // in blocks_
    uint32_t end;
    uint32_t position;   // how many characters have been read
    uint32_t stars;      // how many of the last of those are stars that are yet to be tested
    uint64_t signature;  // of the characters that its patterns may have
    bool may_have_complete;
  };
  // A step that has been taken, and the set that it gave.
  struct Step {
    uint64_t key;
    Set result;
  };

  // Returns those of a block's members that have letters where the set has untested stars.
  uint64_t under_stars(const Extent& extent, uint32_t number, uint64_t members) const {
    if (members == 0 || extent.stars == 0) return members;
    host_.pace((extent.stars + 1) / 2);
    return members & index_->letters(number, extent.position - extent.stars, extent.position);
  }
  template <class Make>
  Set take_step(uint64_t key, Make&& make);

  Host& host_;
  const StarIndex* index_ = nullptr;
  Buffer<Extent> sets_;  // set n is at n - 1
  Buffer<Block> blocks_;
  KeyedList<Step> steps_;
};

}  // namespace ac

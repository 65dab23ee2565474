// The sets of patterns that fit a text with stars in it. After "s*" that is the patterns that start
// with an s and another letter; reading "a" narrows it to those whose third character is an a.
//
// A set is a bitmap over the StarIndex, without its empty blocks. The same steps always lead to the
// same set number, so a walk can tell when two readings of a text have met again.
#pragma once

#include "core/base/keyed_list.h"
#include "core/spelling/star_index.h"

namespace ac {

class PatternSets {
 public:
  using Set = uint32_t;
  static constexpr Set kEmpty = 0;
  static constexpr char32_t kAnyLetter = ~char32_t{0};

  explicit PatternSets(Host& host) : host_(host), sets_(host), blocks_(host), steps_(host) {}

  // Forgets every set.
  void reset(const StarIndex& index) {
    index_ = &index;
    sets_.clear();
    blocks_.clear();
    steps_.clear();
  }

  // The patterns of `ranges` that have a letter at `position`. The ranges are not empty,
  // and must be the same whenever the state and the position are.
  Set with_letter_at(State state, uint32_t position, std::span<const StarIndex::Range> ranges);
  // Those of the set whose next character is `code`, or any letter for kAnyLetter.
  Set narrow(Set set, char32_t code);

  // Whether all the characters of some pattern in the set have been read.
  bool has_complete(Set set) const { return sets_[set - 1].has_complete; }
  // Calls visit(StarIndex::Pattern) for each such pattern.
  template <class Visit>
  void for_each_complete(Set set, Visit&& visit) const {
    const Extent extent = sets_[set - 1];
    host_.pace(extent.end - extent.first);
    for (uint32_t i = extent.first; i < extent.end; ++i) {
      for (uint64_t left = blocks_[i].complete; left != 0; left &= left - 1) {
        host_.pace();
        visit(index_->pattern(blocks_[i].number * StarIndex::kBlockSize + std::countr_zero(left)));
      }
    }
  }

 private:
  // A set's part of one block of the index.
  struct Block {
    uint32_t number;
    uint64_t members;
    uint64_t complete;
  };
  struct Extent {
    uint32_t first;  // in blocks_
    uint32_t end;
    uint32_t next_position;
    bool has_complete;
  };
  // A step that has been taken, and the set that it gave.
  struct Step {
    uint64_t key;
    Set result;
  };

  template <class Fill>
  Set take_step(uint64_t key, uint32_t position, size_t most_blocks, Fill&& fill);

  Host& host_;
  const StarIndex* index_ = nullptr;
  Buffer<Extent> sets_;  // set n is at n - 1
  Buffer<Block> blocks_;
  KeyedList<Step> steps_;
};

}  // namespace ac

#include "core/spelling/pattern_sets.h"

namespace ac {

// Makes a set, unless the step has been taken before. fill(add) calls add(number, members, code)
// for each block, which keeps the members that have `code` at `position`.
template <class Fill>
PatternSets::Set PatternSets::take_step(uint64_t key, uint32_t position, size_t most_blocks,
                                        Fill&& fill) {
  host_.pace(8);
  const auto [step, is_new] = steps_.find_or_add(key);
  if (!is_new) return step.result;

  host_.pace(2 * most_blocks);
  const size_t first = blocks_.size();
  blocks_.resize(first + most_blocks);
  Block* next = &blocks_[first];
  uint64_t any_complete = 0;
  fill([&](uint32_t number, uint64_t members, char32_t code) {
    const StarIndex::Slice slice = index_->slice(number, position);
    members &= code == kAnyLetter ? slice.letters() : slice.equal_to(code);
    *next = {number, members, members & slice.last_chars()};
    any_complete |= next->complete;
    next += members != 0 ? 1 : 0;
  });
  blocks_.resize(next - blocks_.data());
  if (blocks_.size() == first) return kEmpty;
  sets_.push_back({static_cast<uint32_t>(first), static_cast<uint32_t>(blocks_.size()),
                   position + 1, any_complete != 0});
  return step.result = static_cast<Set>(sets_.size());
}

PatternSets::Set PatternSets::with_letter_at(State state, uint32_t position,
                                             std::span<const StarIndex::Range> ranges) {
  constexpr uint32_t kSize = StarIndex::kBlockSize;
  constexpr uint64_t kAll = ~uint64_t{0};
  size_t most_blocks = 0;
  for (const auto [first, end] : ranges) most_blocks += (end - 1) / kSize - first / kSize + 1;
  if (most_blocks == 0) return kEmpty;
  const uint64_t key = uint64_t{1} << 63 | uint64_t{position} << 32 | state;
  return take_step(key, position, most_blocks, [&](auto add) {
    for (const auto [first, end] : ranges) {
      uint64_t members = kAll << first % kSize;
      for (uint32_t number = first / kSize; number < (end - 1) / kSize; ++number)
        add(number, std::exchange(members, kAll), kAnyLetter);
      add((end - 1) / kSize, members & kAll >> (kSize - 1 - (end - 1) % kSize), kAnyLetter);
    }
  });
}

PatternSets::Set PatternSets::narrow(Set set, char32_t code) {
  const Extent from = sets_[set - 1];
  const uint64_t key = uint64_t{set} << 32 | code;
  return take_step(key, from.next_position, from.end - from.first, [&](auto add) {
    for (uint32_t i = from.first; i < from.end; ++i)
      add(blocks_[i].number, blocks_[i].members, code);
  });
}

}  // namespace ac

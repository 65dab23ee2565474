#include "core/spelling/pattern_sets.h"

namespace ac {

// Returns the set whose Extent is make(), which is called only the first time for each key.
template <class Make>
PatternSets::Set PatternSets::take_step(uint64_t key, Make&& make) {
  host_.pace(8);
  const auto [step, is_new] = steps_.find_or_add(key);
  if (!is_new) return step.result;
  const Extent extent = make();
  if (extent.first == extent.end) return kEmpty;
  sets_.push_back(extent);
  return step.result = static_cast<Set>(sets_.size());
}

PatternSets::Set PatternSets::start(State state, uint32_t position,
                                    std::span<const StarIndex::Range> ranges) {
  constexpr uint32_t kSize = StarIndex::kBlockSize;
  constexpr uint64_t kAll = ~uint64_t{0};
  return take_step(uint64_t{1} << 63 | uint64_t{position} << 32 | state, [&] {
    const auto first = static_cast<uint32_t>(blocks_.size());
    uint64_t signature = 0;
    for (const StarIndex::Range range : ranges) {
      const uint32_t count = (range.end - 1) / kSize - range.first / kSize + 1;
      host_.pace(1 + count / 4);
      blocks_.resize(blocks_.size() + count);
      Block* const added = blocks_.end() - count;
      for (uint32_t i = 0; i < count; ++i) {
        added[i] = {range.first / kSize + i, kAll};
        signature |= index_->signature(added[i].number);
      }
      added[0].members &= kAll << range.first % kSize;
      added[count - 1].members &= kAll >> (kSize - 1 - (range.end - 1) % kSize);
    }
    return Extent{first, static_cast<uint32_t>(blocks_.size()), position, 0, signature, false};
  });
}

PatternSets::Set PatternSets::after_star(Set set) {
  constexpr char32_t kNoCharacter = ~char32_t{0};
  return take_step(uint64_t{set} << 32 | kNoCharacter, [&] {
    const Extent from = sets_[set - 1];
    return Extent{from.first, from.end, from.position + 1, from.stars + 1, from.signature, true};
  });
}

PatternSets::Set PatternSets::after_char(Set set, char32_t code) {
  if ((sets_[set - 1].signature & StarIndex::signature_of(code)) == 0) return kEmpty;
  return take_step(uint64_t{set} << 32 | code, [&] {
    const Extent from = sets_[set - 1];
    const auto first = static_cast<uint32_t>(blocks_.size());
    host_.pace(from.end - from.first);
    blocks_.resize(first + (from.end - from.first));
    Block* const blocks = blocks_.data();
    uint32_t end = first;
    uint64_t complete = 0;
    for (uint32_t i = from.first; i < from.end; ++i) {
      const uint32_t number = blocks[i].number;
      const StarIndex::Slice slice = index_->slice(number, from.position);
      const uint64_t members = under_stars(from, number, blocks[i].members & slice.equal_to(code));
      complete |= members & slice.last_chars();
      blocks[end] = {number, members};
      end += members != 0 ? 1 : 0;
    }
    blocks_.resize(end);
    return Extent{first, end, from.position + 1, 0, from.signature, complete != 0};
  });
}

}  // namespace ac

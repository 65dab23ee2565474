#include "core/compile/slot_allocator.h"

namespace ac {
namespace {

// Siblings look only this far back for room, which keeps the build linear. Only children fill the
// holes that they leave.
constexpr State kSiblingLookBack = 512;
// A state in a hole far back would be that much farther from its own children, and a node has few
// bits for the distance.
constexpr State kOnlyChildLookBack = 1 << 16;

// The bases among the 64 from `first` that belong to no state.
uint64_t reserved_bases(State first) {
  const auto bit_of = [&](State residue) {
    const State distance = (residue - first) & 255;
    return distance < 64 ? uint64_t{1} << distance : 0;
  };
  return bit_of(0) | bit_of(1);
}

}  // namespace

SlotAllocator::SlotAllocator(Host& host) : taken_slots_(host), taken_bases_(host) {}

State SlotAllocator::start_level() { return level_start_ = end_; }

State SlotAllocator::place(std::span<const uint8_t> bytes) {
  const size_t reach = size_t{end_} + 4 * size_t{TrieNode::kReach};
  taken_slots_.cover(reach);
  taken_bases_.cover(reach);

  const uint8_t lowest = bytes.front();
  State floor = std::max({level_start_, only_child_floor_[lowest], State{lowest}});
  const State look_back = bytes.size() > 1 ? kSiblingLookBack : kOnlyChildLookBack;
  if (end_ > look_back) floor = std::max(floor, end_ - look_back);

  State base = floor - lowest;
  for (;; base += 64) {
    uint64_t blocked = taken_bases_.from(base) | reserved_bases(base);
    for (const uint8_t byte : bytes) {
      blocked |= taken_slots_.from(base + byte);
      if (blocked == ~uint64_t{0}) break;
    }
    if (blocked != ~uint64_t{0}) {
      base += std::countr_one(blocked);
      break;
    }
  }

  taken_bases_.set(base);
  for (const uint8_t byte : bytes) taken_slots_.set(base + byte);
  if (bytes.size() == 1) only_child_floor_[lowest] = base + lowest + 1;
  end_ = std::max(end_, base + bytes.back() + 1);
  return base;
}

}  // namespace ac

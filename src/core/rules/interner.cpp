#include "core/rules/interner.h"

#include <functional>

namespace ac {
namespace {

constexpr uint32_t kFree = 0;
// The table is at most half full, so only strings chosen to collide need this many probes.
constexpr size_t kMostProbes = 64;

}  // namespace

uint32_t Interner::intern(std::string_view key) {
  if (2 * ends_.size() >= slots_.size()) grow();
  uint32_t* const slot = slot_for(key);
  if (slot != nullptr && *slot != kFree) return *slot - 1;
  append(text_, key);
  ends_.push_back(text_.size());
  if (slot != nullptr) *slot = size();
  return size() - 1;
}

uint32_t* Interner::slot_for(std::string_view key) {
  size_t index = std::hash<std::string_view>()(key);
  for (size_t probe = 1; probe <= kMostProbes; index += probe++) {
    host_.pace(2 + key.size() / 8);
    uint32_t& slot = slots_[index & (slots_.size() - 1)];
    if (slot == kFree || (*this)[slot - 1] == key) return &slot;
  }
  return nullptr;
}

void Interner::grow() {
  slots_ = Buffer<uint32_t>(host_, std::max<size_t>(64, 2 * slots_.size()), kFree);
  for (uint32_t number = 0; number < size(); ++number) {
    if (uint32_t* const slot = slot_for((*this)[number])) *slot = number + 1;
  }
}

}  // namespace ac

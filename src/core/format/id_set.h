#pragma once

#include "core/format/keyword_list.h"

namespace ac {

// A view of a bitmap of entry ids. It may end after the highest id in the set.
class IdSet {
 public:
  IdSet() = default;
  explicit IdSet(std::span<const uint8_t> bits) : bits_(bits) {}

  bool empty() const { return bits_.empty(); }
  bool contains(KeywordId id) const {
    return id / 8 < bits_.size() && (bits_[id / 8] >> id % 8 & 1) != 0;
  }

 private:
  std::span<const uint8_t> bits_;
};

}  // namespace ac

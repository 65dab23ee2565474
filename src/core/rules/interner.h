#pragma once

#include "core/base/buffer.h"

namespace ac {

// Numbers distinct strings from 0, in order of arrival. Strings can be chosen to collide: one that
// finds no place near its hash gets a new number each time, so the cost stays linear.
class Interner {
 public:
  explicit Interner(Host& host) : host_(host), text_(host), ends_(host), slots_(host) {}

  uint32_t intern(std::string_view key);

  uint32_t size() const { return static_cast<uint32_t>(ends_.size()); }
  // The result lasts until the next intern().
  std::string_view operator[](uint32_t number) const {
    const size_t begin = number == 0 ? 0 : ends_[number - 1];
    return view_of(text_.data() + begin, ends_[number] - begin);
  }

 private:
  uint32_t* slot_for(std::string_view key);
  void grow();

  Host& host_;
  Bytes text_;
  Buffer<size_t> ends_;
  Buffer<uint32_t> slots_;  // a number plus one
};

}  // namespace ac

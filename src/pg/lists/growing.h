#pragma once

#include "pg/api.h"

namespace ac::pg {

// An array for outside call_core(). It lives in the memory context of its first element, and a
// copy shares its elements.
template <class T>
class Growing {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  void push_back(const T& item) {
    if (size_ == capacity_) {
      const size_t capacity = std::max<size_t>(8, 2 * capacity_);
      items_ = static_cast<T*>(items_ == nullptr ? palloc(capacity * sizeof(T))
                                                 : repalloc_huge(items_, capacity * sizeof(T)));
      capacity_ = capacity;
    }
    items_[size_++] = item;
  }
  void clear() { size_ = 0; }

  T* begin() const { return items_; }
  T* end() const { return items_ + size_; }
  T& operator[](size_t index) const { return items_[index]; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

 private:
  T* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace ac::pg

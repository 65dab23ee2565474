#pragma once

#include <span>

#include "pg/api.h"

namespace ac::pg {

// A vector for use outside call_core(), where nothing may have a destructor. Its elements live in
// the memory context that was current when the first was added. A copy shares them.
template <class T>
class Growing {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  void push_back(const T& item) {
    if (size_ == capacity_) {
      const size_t capacity = std::max<size_t>(8, 2 * capacity_);
      const size_t bytes = capacity * sizeof(T);  // NOLINT(bugprone-sizeof-expression)
      items_ = static_cast<T*>(items_ == nullptr ? palloc(bytes) : repalloc_huge(items_, bytes));
      capacity_ = capacity;
    }
    items_[size_++] = item;
  }
  void assign(std::span<const T> items) {
    clear();
    for (const T& item : items) push_back(item);
  }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }

  T* begin() const { return items_; }
  T* end() const { return items_ + size_; }
  T& back() const { return items_[size_ - 1]; }
  T& operator[](size_t index) const { return items_[index]; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

 private:
  T* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

// Returns work(), which runs in a memory context that is freed afterwards.
template <class Work>
auto in_scratch_memory(Work work) {
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick list work", ALLOCSET_DEFAULT_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(scratch);
  const auto finish = [&] {
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
  };
  if constexpr (std::is_void_v<decltype(work())>) {
    work();
    finish();
  } else {
    const auto result = work();
    finish();
    return result;
  }
}

}  // namespace ac::pg

#pragma once

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

#include "core/base/bytes.h"
#include "core/base/host.h"

namespace ac {

// Copies in slices that can be cancelled, because hundreds of megabytes take longer than a cancel
// may wait.
template <class T>
void paced_copy(Host& host, const T* from, size_t count, T* to) {
  host.in_slices(count, [&](size_t begin, size_t end) {
    std::memcpy(to + begin, from + begin, (end - begin) * sizeof(T));
  });
}

// A growing array in a Host's memory. Unlike std::vector it leaves new elements uninitialised
// and can be cancelled while it copies or fills.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(Host& host) : host_(&host) {}
  Buffer(Host& host, size_t size, const T& value) : Buffer(host) { resize(size, value); }
  Buffer(Buffer&& other) noexcept : host_(other.host_) { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() {
    if (data_ != nullptr) host_->release(data_, capacity_ * sizeof(T));
  }

  T* data() { return data_; }
  const T* data() const { return data_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](size_t index) { return data_[index]; }
  const T& operator[](size_t index) const { return data_[index]; }
  T& back() { return data_[size_ - 1]; }

  void clear() { size_ = 0; }

  void reserve(size_t capacity) {
    if (capacity > capacity_) [[unlikely]]
      grow(capacity);
  }

  void resize(size_t size) {
    reserve(size);
    size_ = size;
  }

  void resize(size_t size, const T& value) {
    reserve(size);
    if (size > size_) {
      host_->in_slices(size - size_, [&](size_t begin, size_t end) {
        std::fill(data_ + size_ + begin, data_ + size_ + end, value);
      });
    }
    size_ = size;
  }

  void push_back(T value) {
    reserve(size_ + 1);
    data_[size_++] = value;
  }

  void append(const T* values, size_t count) {
    reserve(size_ + count);
    paced_copy(*host_, values, count, data_ + size_);
    size_ += count;
  }

  void drop_front(size_t count) {
    if (count == 0) return;
    size_ -= count;
    std::memmove(data_, data_ + count, size_ * sizeof(T));
  }

  // Hands the memory over to the caller.
  T* disown() {
    size_ = capacity_ = 0;
    return std::exchange(data_, nullptr);
  }

  void swap(Buffer& other) noexcept {
    std::swap(host_, other.host_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

 private:
  [[gnu::noinline]] void grow(size_t needed) {
    Buffer larger(*host_);
    const size_t capacity = std::max({needed, capacity_ + capacity_ / 2, size_t{16}});
    larger.data_ = static_cast<T*>(host_->allocate(capacity * sizeof(T)));
    larger.capacity_ = capacity;
    paced_copy(*host_, data_, size_, larger.data_);
    larger.size_ = size_;
    swap(larger);
  }

  Host* host_;
  T* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

using Bytes = Buffer<uint8_t>;

inline std::string_view view_of(const Bytes& bytes) { return view_of(bytes.data(), bytes.size()); }

inline void append(Bytes& bytes, std::string_view text) {
  bytes.append(bytes_of(text), text.size());
}

}  // namespace ac

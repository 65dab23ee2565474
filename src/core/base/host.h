// What the core needs from the program it runs in: memory, and a chance to be cancelled.
// The core is single-threaded, as a PostgreSQL backend is.
#pragma once

#include <algorithm>
#include <cstddef>

namespace ac {

class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  // Memory aligned to 8 bytes. Throws when there is none.
  virtual void* allocate(size_t size) = 0;
  virtual void release(void* memory, size_t size) noexcept = 0;
  // Throws to cancel the work in progress.
  virtual void poll() = 0;
  // The host for Unicode tables, which last as long as the process.
  virtual Host& lasting() = 0;

  // Every long loop reports its work here, in units of about one memory access.
  void pace(size_t work = 1) {
    work_ += work;
    if (work_ < kWorkBetweenPolls) [[likely]]
      return;
    work_ = 0;
    poll();
  }

  // Calls step(begin, end) over [0, count) in slices, for loops too tight to pace themselves.
  template <class Step>
  void in_slices(size_t count, Step&& step) {
    for (size_t begin = 0; begin < count; begin += kWorkBetweenPolls) {
      const size_t end = std::min(count, begin + kWorkBetweenPolls);
      step(begin, end);
      pace(end - begin);
    }
  }

 private:
  static constexpr size_t kWorkBetweenPolls = size_t{1} << 15;
  size_t work_ = 0;
};

// The C++ heap, never cancelled.
class HeapHost : public Host {
 public:
  void* allocate(size_t size) override;
  void release(void* memory, size_t size) noexcept override;
  void poll() override {}
  Host& lasting() override;
};

// Another host, with a cap on the memory held at one time.
class BudgetHost final : public Host {
 public:
  BudgetHost(Host& parent, size_t budget) : parent_(parent), budget_(budget) {}

  void* allocate(size_t size) override;
  void release(void* memory, size_t size) noexcept override;
  void poll() override { parent_.poll(); }
  Host& lasting() override { return parent_.lasting(); }

  // Counts memory that was allocated elsewhere against the budget.
  void charge(size_t size);

 private:
  Host& parent_;
  size_t budget_;
  size_t held_ = 0;
};

}  // namespace ac

// This folder has what all of the core builds on: memory, errors, byte access and sorting.
//
// The core knows nothing of PostgreSQL. It gets its memory from a Host, and reports its work to the
// Host, which can cancel it by throwing. In the extension the Host is a memory context that checks
// for interrupts. In tests it is the C++ heap, and may count the work or fail on purpose.
//
// For example, a loop over a million keywords calls host.pace() for each. Every 32,768 steps that
// calls poll(), and if the user has cancelled, an exception unwinds the loop and frees its Buffers.
//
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

  // Returns memory aligned to 8 bytes, or throws.
  virtual void* allocate(size_t size) = 0;
  virtual void release(void* memory, size_t size) noexcept = 0;
  // Throws to cancel the work in progress.
  virtual void poll() = 0;
  // Returns the host for Unicode tables, which last as long as the process.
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

// Allocates from the C++ heap, and never cancels.
class HeapHost : public Host {
 public:
  void* allocate(size_t size) override;
  void release(void* memory, size_t size) noexcept override;
  void poll() override {}
  Host& lasting() override;
};

// Allocates from another host, and throws if more than a budget would be held at one time.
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

#include "core/base/host.h"

#include <new>

#include "core/base/error.h"

namespace ac {

void* HeapHost::allocate(size_t size) { return ::operator new(size); }

void HeapHost::release(void* memory, size_t /*size*/) noexcept { ::operator delete(memory); }

Host& HeapHost::lasting() {
  static HeapHost host;
  return host;
}

void BudgetHost::charge(size_t size) {
  if (size > budget_ - held_) {
    throw Error(Fault::kOverMemoryBudget,
                "compiling needs at least %zu bytes of memory, over the limit of %zu", held_ + size,
                budget_);
  }
  held_ += size;
}

void* BudgetHost::allocate(size_t size) {
  charge(size);
  return parent_.allocate(size);
}

void BudgetHost::release(void* memory, size_t size) noexcept {
  held_ -= size;
  parent_.release(memory, size);
}

}  // namespace ac

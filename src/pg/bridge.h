// src/pg connects the core to PostgreSQL. An SQL function (functions/) reads its arguments
// (values/), gets a validated automaton (calls/, cache/, sharing/), runs the core, and builds its
// result. lists/ keeps tables compiled, and planner/ and index/ serve the planner and GIN.
//
// This header is the one place where errors change form. PostgreSQL raises by longjmp, which must
// cross no frame that has a destructor. The core throws, and no exception may reach C. So:
//
//   - outside call_core(), code may call PostgreSQL, and holds nothing with a destructor;
//   - inside it, code may throw, and calls what can raise only through call_postgres().
//
// For example, a cancel during a scan is raised by CHECK_FOR_INTERRUPTS inside call_postgres(),
// which throws. The core's frames unwind, and call_core() then raises the same error again.
#pragma once

#include "core/base/host.h"
#include "pg/api.h"

namespace ac::pg {

// These three serve call_core() and call_postgres() only.
void note_current_exception() noexcept;
[[noreturn]] void raise_noted_exception();
void run_throwing(void (*work)(void*), void* state);

// Returns work(). If that throws, this raises a PostgreSQL error after its frames have unwound.
template <class Work>
auto call_core(Work work) {
  using Result = decltype(work());
  static_assert(std::is_trivially_destructible_v<Work>);
  static_assert(std::is_void_v<Result> || std::is_trivially_destructible_v<Result>);
  try {
    return work();
  } catch (...) {
    note_current_exception();
  }
  raise_noted_exception();
}

// Returns work(), which must not throw. If that raises a PostgreSQL error, this throws, and
// call_core() raises the same error again.
template <class Work>
auto call_postgres(Work work) {
  using Result = decltype(work());
  static_assert(std::is_trivially_destructible_v<Work>);
  if constexpr (std::is_void_v<Result>) {
    run_throwing([](void* state) { (*static_cast<Work*>(state))(); }, &work);
  } else {
    static_assert(std::is_trivially_destructible_v<Result>);
    Result result{};
    call_postgres([&] { result = work(); });
    return result;
  }
}

// Gives the core a memory context. What lives in a context needs no destructor run: it owns
// nothing but memory there.
class ContextHost final : public Host {
 public:
  explicit ContextHost(MemoryContext context) : context_(context) {}

  void* allocate(size_t size) override;
  void release(void* memory, size_t size) noexcept override;
  void poll() override;
  Host& lasting() override;

 private:
  MemoryContext context_;
};

// Constructs an object that lasts as long as `context`. Call it inside call_core().
template <class T, class... Arguments>
T* make_in(MemoryContext context, Arguments&&... arguments) {
  static_assert(alignof(T) <= MAXIMUM_ALIGNOF);
  return new (ContextHost(context).allocate(sizeof(T))) T(std::forward<Arguments>(arguments)...);
}

// These make a text or bytea value in the current memory context. Call them inside call_core().
varlena* make_varlena(size_t size);
varlena* make_varlena(std::string_view contents);

}  // namespace ac::pg

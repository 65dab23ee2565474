// Errors across the border. PostgreSQL raises by longjmp, which must cross no frame that has a
// destructor; the core throws, and no exception may reach C. So:
//
//   - outside call_core(), code may call PostgreSQL, and holds nothing with a destructor;
//   - inside it, code may throw, and calls what can raise only through call_postgres().
#pragma once

#include "core/base/host.h"
#include "pg/api.h"

namespace ac::pg {

struct Callback {
  template <class Work>
  explicit Callback(Work& work)
      : run([](void* self) { (*static_cast<Work*>(self))(); }), state(&work) {}

  void (*run)(void*);
  void* state;
};

void run_raising(Callback work);
void run_throwing(Callback work);

template <class Work>
auto result_of(void (*runner)(Callback), Work& work) {
  using Result = decltype(work());
  static_assert(std::is_trivially_destructible_v<Work>);
  if constexpr (std::is_void_v<Result>) {
    runner(Callback(work));
  } else {
    static_assert(std::is_trivially_destructible_v<Result>);
    Result result{};
    auto keep_result = [&] { result = work(); };
    runner(Callback(keep_result));
    return result;
  }
}

// Raises what `work` throws, once its frames are unwound.
template <class Work>
auto call_core(Work work) {
  return result_of(run_raising, work);
}

// Throws what `work` raises; call_core() raises the same error again. `work` must not throw.
template <class Work>
auto call_postgres(Work work) {
  return result_of(run_throwing, work);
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

// Constructs an object that lasts as long as `context`. Inside call_core().
template <class T, class... Arguments>
T* make_in(MemoryContext context, Arguments&&... arguments) {
  static_assert(alignof(T) <= MAXIMUM_ALIGNOF);
  return new (ContextHost(context).allocate(sizeof(T))) T(std::forward<Arguments>(arguments)...);
}

// A text or bytea value of `size` bytes in the current memory context. Inside call_core().
varlena* make_varlena(size_t size);
varlena* make_varlena(std::string_view contents);

}  // namespace ac::pg

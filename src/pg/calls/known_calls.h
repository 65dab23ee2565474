// The arguments that the compiling functions have had in this transaction, in a search tree, so
// that finding them takes comparisons but no copy and no hash. For outside call_core().
#pragma once

#include <span>

#include "pg/sharing/stored_identity.h"

namespace ac::pg {

using CompileFunction = varlena* (*)(FunctionCallInfo);

struct Call {
  CompileFunction function;
  // The epoch that its TOAST pointers are good for, or 0 if it has none.
  uint64 epoch;
  std::span<const std::string_view> arguments;
  // What it last gave, and when. Each statement compiles for itself, and gets its own warnings.
  ValueKey result{};
  uint64 result_epoch = 0;
};

// Names a call that was known at some time, and never another.
class KnownCall {
 public:
  // Adds the call if it is new, which may make room by forgetting all the others.
  static KnownCall find_or_add(const Call& call, bool& is_new);

  // Null once it is forgotten.
  Call* get() const;

 private:
  Call* call_ = nullptr;
  uint64 generation_ = 0;
};

}  // namespace ac::pg

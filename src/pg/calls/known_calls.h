// The arguments that the compile functions have had in this transaction are kept in a search tree,
// so finding them takes comparisons but no copy and no hash. Use it outside call_core().
#pragma once

#include <span>

#include "pg/sharing/stored_identity.h"

namespace ac::pg {

using CompileFunction = varlena* (*)(FunctionCallInfo);

struct Call {
  CompileFunction function;
  // TOAST pointers among the arguments are valid in this epoch only. It is 0 if there are none.
  uint64 epoch;
  std::span<const std::string_view> arguments;
  // These record the last result and its epoch. Each statement compiles for itself, and gets its
  // own warnings.
  ValueKey result{};
  uint64 result_epoch = 0;
};

// A weak reference to a call in the tree.
class KnownCall {
 public:
  // Adds the call if it is new, which may make room by forgetting all the others.
  static KnownCall find_or_add(const Call& call, bool& is_new);

  // Returns null once the tree has forgotten the call.
  Call* get() const;

 private:
  Call* call_ = nullptr;
  uint64 generation_ = 0;
};

}  // namespace ac::pg

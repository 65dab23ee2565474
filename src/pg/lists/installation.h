#pragma once

#include "pg/api.h"

namespace ac::pg {

// Where the extension's objects are now. It can be moved to another schema at any time.
struct Installation {
  // Both take any function of the extension. If an object is missing, the first returns nothing
  // and the second raises an error.
  static std::optional<Installation> find(Oid function);
  static Installation of(Oid function);

  Oid schema;
  Oid trigger_function;
  // This is ac_list_cache.
  Oid store;
};

}  // namespace ac::pg

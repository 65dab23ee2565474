// A small structure that all backends see, with its lock. The library is loaded late, so it comes
// out of the 100 kB that the server keeps spare, which other extensions need too.
#pragma once

#include <utility>

#include "pg/sharing/segments.h"

extern "C" {
#include "storage/ipc.h"
#include "storage/lwlock.h"
}

namespace ac::pg {

struct SharedTable {
  // For `work` that neither raises nor throws. Interrupts wait until it is done.
  template <class Work>
  auto locked(Work work) {
    LWLockAcquire(&lock, LW_EXCLUSIVE);
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
      LWLockRelease(&lock);
    } else {
      const auto result = work();
      LWLockRelease(&lock);
      return result;
    }
  }

  LWLock lock;
};

// The server's one Table, or null if there was no room for it. `on_exit` runs as this backend ends.
template <class Table>
Table* open_shared_table(const char* name, pg_on_exit_callback on_exit) {
  static bool has_tried = false;
  static Table* table = nullptr;
  if (std::exchange(has_tried, true) || !IsUnderPostmaster) return table;
  auto* const found = static_cast<Table*>(named_structure(name, sizeof(Table), [](void* memory) {
    LWLockInitialize(&(new (memory) Table{})->lock, LWLockNewTrancheId());
  }));
  if (found == nullptr) return nullptr;
  LWLockRegisterTranche(found->lock.tranche, "aho_corasick");
  on_shmem_exit(on_exit, 0);
  return table = found;
}

}  // namespace ac::pg

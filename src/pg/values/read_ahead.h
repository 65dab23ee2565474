// Asks the CPU for the rows that a table scan will come to next. Tuples lie in a page in descending
// order, so the hardware does not foresee them, and a search would spend half its time waiting.
#pragma once

#include <algorithm>

#include "pg/api.h"

extern "C" {
#include "storage/bufmgr.h"
}

namespace ac::pg {

// Prefetches the rows after a value of `size` bytes, if that lies in shared buffers. A prefetch is
// only a hint, and cannot fault.
inline void read_ahead(const void* value, size_t size) {
  constexpr size_t kLine = 64;
  // This is far enough for memory to answer while the rows between are searched.
  constexpr size_t kDistance = 768;
  // This allows for a tuple's header, and some short columns.
  constexpr size_t kRestOfRow = 48;
  constexpr size_t kMost = 2048;

  const auto pool = reinterpret_cast<uintptr_t>(BufferBlocks);
  const uintptr_t offset = reinterpret_cast<uintptr_t>(value) - pool;
  if (offset >= static_cast<size_t>(NBuffers) * BLCKSZ) return;
  const uintptr_t page = pool + offset / BLCKSZ * BLCKSZ;
  // Each row asks for about its own size, so that each line is asked for once.
  const size_t span = std::min(size + kRestOfRow, kMost);
  const size_t first = offset % BLCKSZ - kDistance - span;
  for (size_t at = first; at - first < span; at += kLine) {
    // Below the page's start comes the next page's end, most often in the next buffer.
    const uintptr_t address = page + at + (at >= BLCKSZ ? 2 * BLCKSZ : 0);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it need not be the address of anything
    __builtin_prefetch(reinterpret_cast<const void*>(address));
    // GCC finds that a loop of nothing but prefetches has no effect, and removes it.
    asm volatile("");
  }
}

}  // namespace ac::pg

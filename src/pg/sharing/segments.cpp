#include "pg/sharing/segments.h"

#include <sys/mman.h>
#include <sys/statvfs.h>

extern "C" {
#include "storage/lwlock.h"
#include "storage/shmem.h"
#include "utils/resowner.h"
#if PG_VERSION_NUM >= 170000
#include "storage/dsm_registry.h"
#endif
}

namespace ac::pg {
namespace {

// This much space is left free, so that a few parallel queries can still start.
constexpr uint64 kBytesNeverTaken = 4 << 20;

std::array<char, 256> failure{};

// Returns work(), or null if that raises an error. A subtransaction cannot start in a parallel
// query, so this cleans up by itself: a failed call leaves only lightweight locks and a half-made
// segment.
template <class Work>
auto quietly(Work work) {
  decltype(work()) volatile result = nullptr;
  MemoryContext context = CurrentMemoryContext;
  ResourceOwner caller = CurrentResourceOwner;
  const uint32 interrupt_holds = InterruptHoldoffCount;
  const uint32 cancel_holds = QueryCancelHoldoffCount;
  ResourceOwner owner = ResourceOwnerCreate(caller, "aho_corasick shared memory");
  CurrentResourceOwner = owner;
  strlcpy(failure.data(), "no segment is to be had", failure.size());
  // Interrupts are held off, or a cancel would be caught and swallowed like any other error.
  HOLD_INTERRUPTS();
  PG_TRY();
  result = work();
  PG_CATCH();
  // Raising an error has reset both counters.
  InterruptHoldoffCount = interrupt_holds + 1;
  QueryCancelHoldoffCount = cancel_holds;
  LWLockReleaseAll();
  MemoryContextSwitchTo(context);
  strlcpy(failure.data(), CopyErrorData()->message, failure.size());
  FlushErrorState();
  PG_END_TRY();
  CurrentResourceOwner = caller;
  for (const ResourceReleasePhase phase :
       {RESOURCE_RELEASE_BEFORE_LOCKS, RESOURCE_RELEASE_LOCKS, RESOURCE_RELEASE_AFTER_LOCKS}) {
    ResourceOwnerRelease(owner, phase, false, false);
  }
  ResourceOwnerDelete(owner);
  RESUME_INTERRUPTS();
  return result;
}

dsm_segment* kept_mapped(dsm_segment* segment) {
  if (segment != nullptr) dsm_pin_mapping(segment);
  return segment;
}

}  // namespace

void* named_structure(const char* name, size_t size, void (*initialize)(void*)) {
  const auto find_or_add = [&] {
    bool found = false;
#if PG_VERSION_NUM >= 170000
    if (IsUnderPostmaster) return GetNamedDSMSegment(name, size, initialize, &found);
#endif
    // Unless the library was preloaded, this comes out of the server's 100 kB of spare memory.
    LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
    void* const structure = ShmemInitStruct(name, size, &found);
    if (!found) initialize(structure);
    LWLockRelease(AddinShmemInitLock);
    return structure;
  };
  return IsUnderPostmaster ? quietly(find_or_add) : find_or_add();
}

// PostgreSQL allocates all the pages here, so writing to them later cannot fail.
dsm_segment* create_segment(size_t size) {
  return quietly([&] { return kept_mapped(dsm_create(size, DSM_CREATE_NULL_IF_MAXSEGMENTS)); });
}

dsm_segment* attach_segment(dsm_handle handle) {
  return quietly([&] { return kept_mapped(dsm_attach(handle)); });
}

const char* last_failure() { return failure.data(); }

void make_read_only(dsm_segment* segment) {
  // The segment may be a part of the server's main one, which is never unmapped.
  if (min_dynamic_shared_memory > 0) return;
  mprotect(dsm_segment_address(segment), dsm_segment_map_length(segment), PROT_READ);
}

size_t room_for_segments(size_t own_bytes) {
  const int type = dynamic_shared_memory_type;
  struct statvfs space {};
  // A tmpfs with no limit reports no blocks.
  if (type == DSM_IMPL_SYSV ||
      statvfs(type == DSM_IMPL_MMAP ? PG_DYNSHMEM_DIR : "/dev/shm", &space) != 0 ||
      space.f_blocks == 0) {
    return SIZE_MAX;
  }
  const uint64 room = uint64{space.f_bavail} * space.f_frsize + own_bytes;
  return std::min<uint64>(room - std::min(room, kBytesNeverTaken), SIZE_MAX);
}

}  // namespace ac::pg

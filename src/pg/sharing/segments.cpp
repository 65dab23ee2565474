#include "pg/sharing/segments.h"

#include <sys/mman.h>
#include <sys/statvfs.h>

#include <utility>

extern "C" {
#include "storage/lwlock.h"
#include "storage/shmem.h"
#include "utils/resowner.h"
}

namespace ac::pg {
namespace {

// Enough to start a few parallel queries.
constexpr uint64 kBytesNeverTaken = 4 << 20;

// Returns work(), or null in place of its error. A subtransaction cannot start in a parallel query,
// and all that these calls leave behind is a half-made segment, which a resource owner takes back.
template <class Work>
auto quietly(Work work) {
  decltype(work()) volatile result = nullptr;
  MemoryContext context = CurrentMemoryContext;
  ResourceOwner caller = CurrentResourceOwner;
  const uint32 interrupt_holds = InterruptHoldoffCount;
  const uint32 cancel_holds = QueryCancelHoldoffCount;
  // A cancel must wait, or it would be forgotten too.
  HOLD_INTERRUPTS();
  PG_TRY();
  CurrentResourceOwner = ResourceOwnerCreate(caller, "aho_corasick shared memory");
  result = work();
  PG_CATCH();
  MemoryContextSwitchTo(context);
  FlushErrorState();
  // Raising an error clears both.
  InterruptHoldoffCount = interrupt_holds + 1;
  QueryCancelHoldoffCount = cancel_holds;
  PG_END_TRY();
  if (ResourceOwner owner = std::exchange(CurrentResourceOwner, caller); owner != caller) {
    for (const ResourceReleasePhase phase :
         {RESOURCE_RELEASE_BEFORE_LOCKS, RESOURCE_RELEASE_LOCKS, RESOURCE_RELEASE_AFTER_LOCKS}) {
      ResourceOwnerRelease(owner, phase, false, false);
    }
    ResourceOwnerDelete(owner);
  }
  RESUME_INTERRUPTS();
  return result;
}

dsm_segment* kept_mapped(dsm_segment* segment) {
  if (segment != nullptr) dsm_pin_mapping(segment);
  return segment;
}

// Where segments are files, if they are.
const char* segment_directory() {
  if (dynamic_shared_memory_type == DSM_IMPL_MMAP) return PG_DYNSHMEM_DIR;
  return dynamic_shared_memory_type == DSM_IMPL_POSIX ? "/dev/shm" : nullptr;
}

}  // namespace

void* named_structure(const char* name, size_t size, void (*initialize)(void*)) {
  bool found = false;
  LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
  void* const structure = quietly([&] { return ShmemInitStruct(name, size, &found); });
  if (structure != nullptr && !found) initialize(structure);
  LWLockRelease(AddinShmemInitLock);
  return structure;
}

// PostgreSQL allocates all the pages here, so writing to them later cannot fail.
dsm_segment* create_segment(size_t size) {
  return quietly([&] { return kept_mapped(dsm_create(size, DSM_CREATE_NULL_IF_MAXSEGMENTS)); });
}

dsm_segment* attach_segment(dsm_handle handle) {
  return quietly([&] { return kept_mapped(dsm_attach(handle)); });
}

void make_read_only(dsm_segment* segment) {
  // The segment may be a part of the server's main one, which is never unmapped.
  if (min_dynamic_shared_memory > 0) return;
  mprotect(dsm_segment_address(segment), dsm_segment_map_length(segment), PROT_READ);
}

size_t fair_share_of_bytes(size_t held) {
  const char* const directory = segment_directory();
  struct statvfs space {};
  // A tmpfs with no limit reports no blocks.
  if (directory == nullptr || statvfs(directory, &space) != 0 || space.f_blocks == 0) {
    return SIZE_MAX;
  }
  const uint64 usable = uint64{space.f_bavail} * space.f_frsize + held;
  return std::min<uint64>((usable - std::min(usable, kBytesNeverTaken)) / 2, SIZE_MAX);
}

// The server has 64, and 5 for each backend.
int fair_share_of_segments() { return 16 + MaxBackends; }

}  // namespace ac::pg

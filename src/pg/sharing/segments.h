// These wrap PostgreSQL's shared memory for a caller that can do without it, so none raises an
// error.
#pragma once

#include "pg/api.h"

extern "C" {
#include "storage/dsm.h"
}

namespace ac::pg {

// These three return null on failure, and last_failure() then says why.
// This one finds the shared structure with that name, and calls `initialize` if it is new.
void* named_structure(const char* name, size_t size, void (*initialize)(void*));
// These two keep the segment mapped until dsm_detach(), beyond the end of the transaction.
dsm_segment* create_segment(size_t size);
dsm_segment* attach_segment(dsm_handle handle);
const char* last_failure();

void make_read_only(dsm_segment* segment);
// Returns the free space for segments, counting the `own_bytes` that ours take as free.
size_t room_for_segments(size_t own_bytes);

}  // namespace ac::pg

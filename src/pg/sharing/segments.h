// PostgreSQL's shared memory, for a caller that can do without it: a failure is not an error.
#pragma once

#include "pg/api.h"

extern "C" {
#include "storage/dsm.h"
}

namespace ac::pg {

// These three return null on failure, and last_failure() then says why.
// The server's structure of this name, which `initialize` sets up if it is new.
void* named_structure(const char* name, size_t size, void (*initialize)(void*));
// Both stay mapped until dsm_detach().
dsm_segment* create_segment(size_t size);
dsm_segment* attach_segment(dsm_handle handle);
const char* last_failure();

void make_read_only(dsm_segment* segment);
// The room that there would be for segments without our `own_bytes` of them.
size_t room_for_segments(size_t own_bytes);

}  // namespace ac::pg

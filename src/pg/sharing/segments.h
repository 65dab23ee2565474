// PostgreSQL's shared memory, for a caller that can do without it: a failure is not an error.
#pragma once

#include "pg/api.h"

extern "C" {
#include "storage/dsm.h"
}

namespace ac::pg {

// The server's structure of this name, which `initialize` sets up if it is new. Null on failure.
void* named_structure(const char* name, size_t size, void (*initialize)(void*));

// Both stay mapped until dsm_detach(), and are null on failure.
dsm_segment* create_segment(size_t size);
dsm_segment* attach_segment(dsm_handle handle);
void make_read_only(dsm_segment* segment);

// The most that we may have in segments, `held` bytes included, and leave parallel queries room.
size_t fair_share_of_bytes(size_t held);
int fair_share_of_segments();

}  // namespace ac::pg

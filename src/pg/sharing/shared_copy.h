// These functions copy a loaded automaton into a segment, and find its parts there again.
#pragma once

#include "core/automaton/automaton.h"
#include "pg/sharing/segments.h"

namespace ac::pg::shared_copy {

size_t size_for(const Automaton::Parts& parts);
void write(const Automaton::Parts& parts, dsm_segment* segment);
// The first part is the stored value. A varlena header precedes it, so it can serve as a Datum.
Automaton::Parts read(dsm_segment* segment);

}  // namespace ac::pg::shared_copy

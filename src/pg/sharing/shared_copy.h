// How an automaton lies in a segment.
#pragma once

#include "core/automaton/automaton.h"
#include "pg/sharing/segments.h"

namespace ac::pg::shared_copy {

size_t size_for(const Automaton::Parts& parts);
void write(const Automaton::Parts& parts, dsm_segment* segment);
// The first is the value, and has a varlena header before it.
Automaton::Parts read(dsm_segment* segment);

}  // namespace ac::pg::shared_copy

// A list with pending edits travels as an expanded bytea, so that it is neither copied nor compiled
// again. Searches read its parts, and any other reader gets a fresh compile. Use these functions
// outside call_core().
#pragma once

#include <span>

#include "core/automaton/automaton.h"
#include "pg/api.h"

namespace ac::pg {

// Returns the entries of `base`, less those whose keyword_id is in `removed`, plus those of
// `added`. The two automata may be in any form. They have the same options and exceptions, and
// `added` has no keyword_id that is left in `base`. Nothing given need outlast the call. The result
// is read-only, and lasts as long as `context`.
Datum make_edited_list(MemoryContext context, varlena* base, std::span<const int32_t> removed,
                       varlena* added);

// Returns null unless `value` came from make_edited_list().
const Automaton* edited_list_in(varlena* value);

}  // namespace ac::pg

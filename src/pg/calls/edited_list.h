// A list with pending edits, as one bytea that is neither copied nor compiled again: an expanded
// object. Searches read its parts, and anything else gets a fresh compile. For outside call_core().
#pragma once

#include <span>

#include "core/automaton/automaton.h"
#include "pg/api.h"

namespace ac::pg {

// The entries of `base` but for those whose keyword_id is in `removed`, and those of `added`. The
// two automata, in any form, have the same options and exceptions, and `added` has no keyword_id
// that is left in `base`. Nothing given need outlast the call. The result is read-only, and lasts
// as long as `context`.
Datum make_edited_list(MemoryContext context, varlena* base, std::span<const int32_t> removed,
                       varlena* added);

// Null unless `value` is one of those.
const Automaton* edited_list_in(varlena* value);

}  // namespace ac::pg

// What an automaton requires of the keys of any document that it matches.
//
// A list is the OR of its keywords, and a keyword is the AND of its words and signs. A rule is the
// same formula over its keywords, with NEAR read as AND. Whatever only takes matches away is left
// out: NOT, exceptions, case, word_chars and word_joiners. Where nothing can be proved, as with
// disguises, the requirement is "true".
#pragma once

#include "core/automaton/automaton.h"
#include "core/index/formula.h"

namespace ac::index {

// Adds one formula, which is "true" if it would take much over `most_bytes`. It does not ask for
// kUnreadable, which the caller must.
void add_requirement(Host& host, const Automaton& automaton, size_t most_bytes, FormulaWriter& out);

}  // namespace ac::index

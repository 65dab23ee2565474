// The columns that rows about a keyword or a match start with. Inside call_core().
#pragma once

#include "core/match/queries.h"
#include "pg/values/results.h"

namespace ac::pg {

// keyword_id, keyword, label. A binary automaton's rows have no text columns.
inline Row keyword_row(const Automaton& automaton, KeywordId id, TermId term) {
  Row row;
  row.add(Int32GetDatum(automaton.reported_id(id)));
  if (!automaton.options().binary)
    row.add_stored_text(automaton.spelling(id, term)).add_stored_text(automaton.label(id));
  return row;
}

// Those, then start_pos and length.
inline Row position_row(const Automaton& automaton, const Occurrence& occurrence) {
  Row row = keyword_row(automaton, occurrence.entry, occurrence.spelling);
  row.add_integer(occurrence.position).add_integer(occurrence.length);
  return row;
}

// Those, then matched.
inline Row occurrence_row(const Automaton& automaton, const Occurrence& occurrence) {
  Row row = position_row(automaton, occurrence);
  if (!automaton.options().binary) row.add_text(occurrence.matched);
  return row;
}

}  // namespace ac::pg

// ac_snippets: the rows of ac_matches, with the text around each.
#include "core/rewrite/snippets.h"

#include "pg/calls/call_site.h"
#include "pg/functions/rows.h"
#include "pg/values/arguments.h"
#include "pg/values/count_argument.h"

namespace ac::pg {

AC_SQL_FUNCTION(ac_snippets) {
  RowSet rows(fcinfo);
  if (has_null_input(fcinfo)) PG_RETURN_VOID();
  const size_t context = count_argument(fcinfo, 2, "context");
  const Mode mode = mode_argument(fcinfo, 3);
  CallSite& site = CallSite::of(fcinfo);
  TupleDesc row_type = site.row_type(fcinfo);
  site.run(
      fcinfo, DocumentType::kText, Reading::kWhole,
      [&](const Automaton& automaton, const Document& document) {
        const auto add_row = [&](const Snippet& snippet) {
          Row row = position_row(automaton, snippet.occurrence);
          row.add_text(snippet.before).add_text(snippet.occurrence.matched).add_text(snippet.after);
          rows.add(row_type, row);
        };
        for_each_snippet(site.search(), automaton, document, mode, context, std::cref(add_row));
      });
  PG_RETURN_VOID();
}

}  // namespace ac::pg

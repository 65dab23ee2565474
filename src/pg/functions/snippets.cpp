// The SQL functions that show matches with the text around them.
#include "core/rewrite/snippets.h"

#include "core/rewrite/headline.h"
#include "pg/functions/rewritten.h"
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

AC_SQL_FUNCTION(ac_headline) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Headline style{count_argument(fcinfo, 2, "context"),
                       count_argument(fcinfo, 3, "max_fragments"),
                       {text_argument(fcinfo, 4, "start_tag"), text_argument(fcinfo, 5, "stop_tag"),
                        bool_argument(fcinfo, 7, "escape_html")},
                       text_argument(fcinfo, 6, "delimiter")};
  return rewritten(fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                               Output out) { headline(search, automaton, document, style, out); });
}

}  // namespace ac::pg

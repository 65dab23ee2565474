// The SQL functions that return the document changed.
#include "core/rewrite/rewrite.h"
#include "pg/functions/rewritten.h"
#include "pg/values/arguments.h"
#include "pg/values/count_argument.h"

namespace ac::pg {
namespace {

// The mode is the argument after the replacement.
Datum replaced(FunctionCallInfo fcinfo, int replacement_index, bool keep_case) {
  const Field replacement =
      PG_ARGISNULL(replacement_index) ? Field() : contents_of(PG_GETARG_TEXT_PP(replacement_index));
  const Mode mode = mode_argument(fcinfo, replacement_index + 1);
  const auto write = keep_case ? replace_keeping_case : replace;
  return rewritten(fcinfo,
                   [&](Search& search, const Automaton& automaton, const Document& document,
                       Output out) { write(search, automaton, document, replacement, mode, out); });
}

}  // namespace

AC_SQL_FUNCTION(ac_replace) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  return replaced(fcinfo, 2, false);
}

AC_SQL_FUNCTION(ac_replace_keeping_case) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  return replaced(fcinfo, 3, bool_argument(fcinfo, 2, "keep_case"));
}

AC_SQL_FUNCTION(ac_mask) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const std::string_view text = text_argument(fcinfo, 2, "mask");
  return rewritten(fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                               Output out) { mask(search, automaton, document, text, out); });
}

AC_SQL_FUNCTION(ac_mask_partly) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const PartialMask style{count_argument(fcinfo, 2, "keep_first"),
                          count_argument(fcinfo, 3, "keep_last"), text_argument(fcinfo, 4, "mask")};
  return rewritten(fcinfo,
                   [&](Search& search, const Automaton& automaton, const Document& document,
                       Output out) { mask_partly(search, automaton, document, style, out); });
}

AC_SQL_FUNCTION(ac_highlight) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Highlight style{text_argument(fcinfo, 2, "start_tag"), text_argument(fcinfo, 3, "stop_tag"),
                        bool_argument(fcinfo, 4, "escape_html")};
  return rewritten(fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                               Output out) { highlight(search, automaton, document, style, out); });
}

}  // namespace ac::pg

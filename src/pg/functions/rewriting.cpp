// The SQL functions that return the document changed.
#include "core/match/rewrite.h"
#include "pg/arguments.h"
#include "pg/call_site.h"

namespace ac::pg {
namespace {

// Returns the text that write(search, automaton, document, output) produces.
template <class Write>
Datum rewritten(FunctionCallInfo fcinfo, Write write) {
  CallSite& site = CallSite::of(fcinfo);
  return site.run(fcinfo, DocumentType::kText, Reading::kWhole,
                  [&](const Automaton& automaton, const Document& document) {
                    ContextHost host(CurrentMemoryContext);
                    Bytes value(host);
                    value.resize(VARHDRSZ);
                    write(site.search(), automaton, document, Output(value, MaxAllocSize));
                    SET_VARSIZE(value.data(), value.size());
                    return PointerGetDatum(value.disown());
                  });
}

}  // namespace

AC_SQL_FUNCTION(ac_replace) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Field replacement = PG_ARGISNULL(2) ? Field() : contents_of(PG_GETARG_TEXT_PP(2));
  const Mode mode = mode_argument(fcinfo, 3);
  return rewritten(
      fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                  Output out) { replace(search, automaton, document, replacement, mode, out); });
}

AC_SQL_FUNCTION(ac_mask) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const std::string_view text = text_argument(fcinfo, 2, "mask");
  return rewritten(fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                               Output out) { mask(search, automaton, document, text, out); });
}

AC_SQL_FUNCTION(ac_highlight) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Highlight style{text_argument(fcinfo, 2, "start_tag"), text_argument(fcinfo, 3, "stop_tag"),
                        bool_argument(fcinfo, 4, "escape_html")};
  return rewritten(fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                               Output out) { highlight(search, automaton, document, style, out); });
}

}  // namespace ac::pg

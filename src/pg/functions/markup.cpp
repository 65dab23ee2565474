// The SQL functions for HTML, URLs and templates.
#include "core/markup/html_text.h"
#include "core/markup/urls.h"
#include "core/rewrite/templating.h"
#include "pg/calls/compile_arguments.h"
#include "pg/functions/rewritten.h"
#include "pg/values/arguments.h"
#include "pg/values/count_argument.h"

namespace ac::pg {
namespace {

std::span<const std::string_view> skip_elements_argument(FunctionCallInfo fcinfo, int index) {
  Elements given(fcinfo, index, "skip_elements");
  if (given.count() == 0) return {};
  auto* const names = static_cast<std::string_view*>(
      MemoryContextAllocHuge(CurrentMemoryContext, given.count() * sizeof(std::string_view)));
  for (int i = 0; i < given.count(); ++i) {
    CHECK_FOR_INTERRUPTS();
    names[i] = given.next_text().value_or("");
  }
  return {names, static_cast<size_t>(given.count())};
}

// Reads the template, and the four arguments from skip_urls on.
Templating templating_arguments(FunctionCallInfo fcinfo, int first) {
  return {.text = text_argument(fcinfo, 2, "template"),
          .skip_urls = bool_argument(fcinfo, first, "skip_urls"),
          .max_each = PG_ARGISNULL(first + 1) ? Templating::kNoLimit
                                              : count_argument(fcinfo, first + 1, "max_each"),
          .widen = bool_argument(fcinfo, first + 2, "widen"),
          .mode = mode_argument(fcinfo, first + 3)};
}

// Returns the text that extract(host, document) takes from the first argument.
template <class Take>
Datum extracted(FunctionCallInfo fcinfo, Take extract) {
  return call_core([&] {
    ContextHost host(CurrentMemoryContext);
    const Extract text = extract(host, document_of(raw_argument(fcinfo, 0), Reading::kWhole,
                                                   charset_for(DocumentType::kText)));
    return written_text([&](Output out) { out.append(text.text()); });
  });
}

}  // namespace

AC_SQL_FUNCTION(ac_html_text) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  const std::span<const std::string_view> skipped = skip_elements_argument(fcinfo, 1);
  return extracted(fcinfo, [&](Host& host, const Document& html) {
    return html_text(host, html, skipped, Extract::Keep::kText);
  });
}

AC_SQL_FUNCTION(ac_strip_urls) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  return extracted(fcinfo, [](Host& host, const Document& document) {
    return without_urls(host, document, Extract::Keep::kText);
  });
}

AC_SQL_FUNCTION(ac_rewrite) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Templating style = templating_arguments(fcinfo, 3);
  return rewritten(fcinfo, [&](Search& search, const Automaton& automaton, const Document& document,
                               Output out) { rewrite(search, automaton, document, style, out); });
}

AC_SQL_FUNCTION(ac_rewrite_html) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const std::span<const std::string_view> skipped = skip_elements_argument(fcinfo, 3);
  const Templating style = templating_arguments(fcinfo, 4);
  return rewritten(
      fcinfo, [&](Search& search, const Automaton& automaton, const Document& html, Output out) {
        rewrite_html(search, automaton, html, style, skipped, out);
      });
}

}  // namespace ac::pg

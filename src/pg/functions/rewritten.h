// The text that a function returns, written in place.
#pragma once

#include "core/rewrite/output.h"
#include "pg/calls/call_site.h"

namespace ac::pg {

// What write(output) produces. Inside call_core().
template <class Write>
Datum written_text(Write write) {
  ContextHost host(CurrentMemoryContext);
  Bytes value(host);
  value.resize(VARHDRSZ);
  write(Output(value, MaxAllocSize));
  SET_VARSIZE(value.data(), value.size());
  return PointerGetDatum(value.disown());
}

// What write(search, automaton, document, output) produces.
template <class Write>
Datum rewritten(FunctionCallInfo fcinfo, Write write) {
  CallSite& site = CallSite::of(fcinfo);
  return site.run(
      fcinfo, DocumentType::kText, Reading::kWhole,
      [&](const Automaton& automaton, const Document& document) {
        return written_text([&](Output out) { write(site.search(), automaton, document, out); });
      });
}

}  // namespace ac::pg

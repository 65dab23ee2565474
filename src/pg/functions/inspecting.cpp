// The SQL functions that describe an automaton.
#include "pg/bridge.h"
#include "pg/cache/cache.h"
#include "pg/results.h"
#include "pg/server_charset.h"

extern "C" {
#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/json.h"
}

namespace ac::pg {
namespace {

const Automaton& automaton_argument(FunctionCallInfo fcinfo) {
  FmgrInfo* const call = fcinfo->flinfo;
  if (call->fn_extra == nullptr) call->fn_extra = CachePin::create(call->fn_mcxt);
  return static_cast<CachePin*>(call->fn_extra)->open(raw_argument(fcinfo, 0));
}

// As bytea is written, so that a cast gives the keyword back.
Field in_hex(Field bytes, Bytes& out) {
  if (!bytes) return bytes;
  out.clear();
  append(out, "\\x");
  out.resize(2 + 2 * bytes->size());
  hex_encode(bytes->data(), bytes->size(), reinterpret_cast<char*>(out.data()) + 2);
  return view_of(out);
}

const char* json_boolean(bool value) { return value ? "true" : "false"; }

}  // namespace

AC_SQL_FUNCTION(ac_keywords) {
  RowSet rows(fcinfo);
  const Automaton& automaton = automaton_argument(fcinfo);
  TupleDesc row_type = result_row_type(fcinfo);
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    Bytes hex(host);
    const KeywordList& keywords = automaton.keywords();
    for (KeywordId id = 1; id <= keywords.size(); ++id) {
      Row row;
      row.add_integer(id);
      for (const Field field : {keywords.keyword(id), keywords.label(id)}) {
        row.add_stored_text(automaton.options().binary ? in_hex(field, hex) : field);
      }
      rows.add(row_type, row);
    }
  });
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_info) {
  const Automaton& automaton = automaton_argument(fcinfo);
  const Header& header = automaton.header();
  const Options& options = automaton.options();
  const uint32_t unicode = header.unicode_version;

  StringInfoData json;
  initStringInfo(&json);
  appendStringInfo(
      &json, R"({"format_version": %u, "kind": "%s", "keywords": %u, "states": %u, "bytes": %zu,)",
      header.format_version, options.binary ? "binary" : "text", header.keyword_count,
      automaton.tables().state_count(), header.value_size());
  appendStringInfo(&json, R"("unicode_version": "%u.%u", "rebuilt": %s, "options": {)",
                   unicode >> 16, unicode >> 8 & 255, json_boolean(automaton.was_rebuilt()));
  if (!options.binary) {
    appendStringInfo(&json,
                     R"("ignore_case": %s, "whole_words": %s, "ignore_accents": %s, )"
                     R"("normalize_unicode": %s, "collapse_whitespace": %s, "word_chars": )",
                     json_boolean(options.ignore_case), json_boolean(options.whole_words),
                     json_boolean(options.ignore_accents), json_boolean(options.normalize_unicode),
                     json_boolean(options.collapse_whitespace));
    const std::string_view word_chars =
        call_core([&] { return server_charset().encode(options.word_chars); });
    escape_json(&json, pnstrdup(word_chars.data(), word_chars.size()));
  }
  appendStringInfoString(&json, "}}");
  return DirectFunctionCall1(jsonb_in, CStringGetDatum(json.data));
}

}  // namespace ac::pg

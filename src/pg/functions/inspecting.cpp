// The SQL functions that describe an automaton.
#include "pg/bridge.h"
#include "pg/cache/cache.h"
#include "pg/values/results.h"
#include "pg/values/server_charset.h"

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

const char* kind_of(const Automaton& automaton) {
  if (automaton.rules() != nullptr) return "rules";
  return automaton.options().binary ? "binary" : "text";
}

const char* json_boolean(bool value) { return value ? "true" : "false"; }

void append_string(StringInfo json, std::string_view stored) {
  CHECK_FOR_INTERRUPTS();
  const std::string_view text = call_core([&] { return server_charset().encode(stored); });
  char* const terminated = pnstrdup(text.data(), text.size());
  escape_json(json, terminated);
  pfree(terminated);
}

// Before an element or a member.
void append_separator(StringInfo json) {
  const char last = json->data[json->len - 1];
  if (last != '[' && last != '{') appendStringInfoChar(json, ',');
}

void append_char_map(StringInfo json, std::string_view char_map) {
  if (char_map.empty()) return appendStringInfoString(json, "null");
  appendStringInfoChar(json, '{');
  for_each_mapping(char_map, [&](std::string_view key, std::string_view value) {
    append_separator(json);
    append_string(json, key);
    appendStringInfoChar(json, ':');
    append_string(json, value);
  });
  appendStringInfoChar(json, '}');
}

void append_suffixes(StringInfo json, std::string_view suffixes) {
  appendStringInfoChar(json, '[');
  for_each_suffix(suffixes, [&](std::string_view suffix) {
    append_separator(json);
    append_string(json, suffix);
  });
  appendStringInfoChar(json, ']');
}

void append_options(StringInfo json, const Options& options, Syntax syntax) {
  appendStringInfo(json,
                   R"("ignore_case": %s, "whole_words": %s, "ignore_accents": %s, )"
                   R"("normalize_unicode": %s, "collapse_whitespace": %s, "wildcards": %s)",
                   json_boolean(options.ignore_case), json_boolean(options.whole_words),
                   json_boolean(options.ignore_accents), json_boolean(options.normalize_unicode),
                   json_boolean(options.collapse_whitespace),
                   json_boolean(syntax != Syntax::kLiteral));
  appendStringInfo(json, R"(, "ignore_punctuation": %s, "typos": %d, "evidence": %s)",
                   json_boolean(options.ignore_punctuation), options.typos,
                   json_boolean(options.evidence));
  appendStringInfo(json, R"(, "plurals": %s, "disguises": %s, "suffixes": )",
                   json_boolean(options.plurals), json_boolean(options.disguises));
  append_suffixes(json, options.suffixes);
  appendStringInfoString(json, R"(, "word_chars": )");
  append_string(json, options.word_chars);
  appendStringInfoString(json, R"(, "word_joiners": )");
  append_string(json, options.word_joiners);
  appendStringInfoString(json, R"(, "char_map": )");
  append_char_map(json, options.char_map);
  appendStringInfoString(json, R"(, "locale": )");
  if (options.locale.empty()) return appendStringInfoString(json, "null");
  append_string(json, options.locale);
}

// What ac_keywords has no column for.
void append_entries(StringInfo json, const KeywordList& list) {
  appendStringInfoString(json, R"(, "exceptions": [)");
  for (KeywordId id = list.keyword_count() + 1; id <= list.size(); ++id) {
    append_separator(json);
    append_string(json, list.keyword(id).value_or(""));
  }
  appendStringInfoString(json, R"(], "case_sensitive": [)");
  for (KeywordId id = 1; list.shape().has_flags && id <= list.keyword_count(); ++id) {
    CHECK_FOR_INTERRUPTS();
    if ((list.flags(id) & kCaseSensitive) == 0) continue;
    append_separator(json);
    appendStringInfo(json, "%d", list.reported_id(id));
  }
  appendStringInfoChar(json, ']');
}

}  // namespace

AC_SQL_FUNCTION(ac_keywords) {
  RowSet rows(fcinfo);
  const Automaton& automaton = automaton_argument(fcinfo);
  TupleDesc row_type = result_row_type(fcinfo);
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    Bytes hex(host);
    const KeywordList& keywords = automaton.keywords();
    for (KeywordId id = 1; id <= keywords.keyword_count(); ++id) {
      Row row;
      row.add(Int32GetDatum(keywords.reported_id(id)));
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
      header.format_version, kind_of(automaton), header.keyword_count,
      automaton.tables().state_count(), header.value_size());
  appendStringInfo(&json, R"("unicode_version": "%u.%u", "rebuilt": %s, "options": {)",
                   unicode >> 16, unicode >> 8 & 255, json_boolean(automaton.was_rebuilt()));
  if (!options.binary) append_options(&json, options, header.shape().syntax);
  appendStringInfoChar(&json, '}');
  if (!options.binary) append_entries(&json, automaton.keywords());
  appendStringInfoChar(&json, '}');
  return DirectFunctionCall1(jsonb_in, CStringGetDatum(json.data));
}

}  // namespace ac::pg

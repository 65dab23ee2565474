// The SQL functions that report matches.
#include "pg/calls/call_site.h"
#include "pg/functions/rows.h"
#include "pg/values/arguments.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace ac::pg {
namespace {

constexpr int kModeArgument = 2;

Datum contains(FunctionCallInfo fcinfo, DocumentType type) {
  CallSite& site = CallSite::of(fcinfo);
  return site.run(fcinfo, type, Reading::kInSlices,
                  [&](const Automaton& automaton, const Document& document) {
                    return BoolGetDatum(ac::contains(site.search(), automaton, document));
                  });
}

Datum match_count(FunctionCallInfo fcinfo, DocumentType type) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Mode mode = mode_argument(fcinfo, kModeArgument);
  CallSite& site = CallSite::of(fcinfo);
  PG_RETURN_INT64(site.run(fcinfo, type, Reading::kInSlices,
                           [&](const Automaton& automaton, const Document& document) {
                             return count_matches(site.search(), automaton, document, mode);
                           }));
}

Datum keyword_ids(FunctionCallInfo fcinfo, DocumentType type) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Mode mode = mode_argument(fcinfo, kModeArgument);
  CallSite& site = CallSite::of(fcinfo);
  return site.run(
      fcinfo, type, Reading::kInSlices, [&](const Automaton& automaton, const Document& document) {
        ArrayResult ids(INT4OID);
        site.tally().for_each_id(site.search(), automaton, document, mode,
                                 [&](KeywordId id) { ids.add_integer(automaton.reported_id(id)); });
        return ids.finish();
      });
}

Datum matches(FunctionCallInfo fcinfo, DocumentType type) {
  RowSet rows(fcinfo);
  if (has_null_input(fcinfo)) PG_RETURN_VOID();
  const Mode mode = mode_argument(fcinfo, kModeArgument);
  CallSite& site = CallSite::of(fcinfo);
  TupleDesc row_type = site.row_type(fcinfo);
  site.run(fcinfo, type, Reading::kWhole,
           [&](const Automaton& automaton, const Document& document) {
             const auto add_row = [&](const Occurrence& occurrence) {
               Row row = occurrence_row(automaton, occurrence);
               rows.add(row_type, row);
             };
             for_each_occurrence(site.search(), automaton, document, mode, std::cref(add_row));
           });
  PG_RETURN_VOID();
}

Datum counts(FunctionCallInfo fcinfo, DocumentType type) {
  RowSet rows(fcinfo);
  if (has_null_input(fcinfo)) PG_RETURN_VOID();
  const Mode mode = mode_argument(fcinfo, kModeArgument);
  CallSite& site = CallSite::of(fcinfo);
  TupleDesc row_type = site.row_type(fcinfo);
  const auto add_row = [&](const Automaton& automaton, const KeywordCount& count) {
    const RowMemo::Key key{automaton.serial(), count.entry, count.spelling, count.count};
    if (HeapTuple known = site.row_memo().find(key)) return rows.add(known);
    Row row = keyword_row(automaton, count.entry, count.spelling);
    row.add(Int64GetDatum(count.count));
    if (HeapTuple kept = site.row_memo().remember(key, row_type, row)) return rows.add(kept);
    rows.add(row_type, row);
  };
  site.run(fcinfo, type, Reading::kInSlices,
           [&](const Automaton& automaton, const Document& document) {
             for (const KeywordCount& count :
                  site.tally().count(site.search(), automaton, document, mode))
               add_row(automaton, count);
           });
  PG_RETURN_VOID();
}

}  // namespace

AC_SQL_FUNCTION(ac_contains) { return contains(fcinfo, DocumentType::kText); }
AC_SQL_FUNCTION(ac_contains_binary) { return contains(fcinfo, DocumentType::kBinary); }
AC_SQL_FUNCTION(ac_match_count) { return match_count(fcinfo, DocumentType::kText); }
AC_SQL_FUNCTION(ac_match_count_binary) { return match_count(fcinfo, DocumentType::kBinary); }
AC_SQL_FUNCTION(ac_keyword_ids) { return keyword_ids(fcinfo, DocumentType::kText); }
AC_SQL_FUNCTION(ac_keyword_ids_binary) { return keyword_ids(fcinfo, DocumentType::kBinary); }
AC_SQL_FUNCTION(ac_matches) { return matches(fcinfo, DocumentType::kText); }
AC_SQL_FUNCTION(ac_matches_binary) { return matches(fcinfo, DocumentType::kBinary); }
AC_SQL_FUNCTION(ac_count) { return counts(fcinfo, DocumentType::kText); }
AC_SQL_FUNCTION(ac_count_binary) { return counts(fcinfo, DocumentType::kBinary); }

AC_SQL_FUNCTION(ac_first_match) {
  CallSite& site = CallSite::of(fcinfo);
  TupleDesc row_type = site.row_type(fcinfo);
  return site.run(fcinfo, DocumentType::kText, Reading::kInSlices,
                  [&](const Automaton& automaton, const Document& document) {
                    Bytes matched(site.search().host());
                    const std::optional<Occurrence> first =
                        first_occurrence(site.search(), automaton, document, matched);
                    fcinfo->isnull = !first;
                    return first ? occurrence_row(automaton, *first).to_record(row_type) : Datum{0};
                  });
}

AC_SQL_FUNCTION(ac_tags) {
  if (has_null_input(fcinfo)) PG_RETURN_NULL();
  const Mode mode = mode_argument(fcinfo, kModeArgument);
  CallSite& site = CallSite::of(fcinfo);
  return site.run(
      fcinfo, DocumentType::kText, Reading::kInSlices,
      [&](const Automaton& automaton, const Document& document) {
        ArrayResult tags(TEXTOID);
        for (const KeywordId entry : site.tagger().tags(site.search(), automaton, document, mode))
          tags.add_text(document.charset().encode(automaton.label(entry).value_or("")));
        return tags.finish();
      });
}

}  // namespace ac::pg

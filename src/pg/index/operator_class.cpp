// The operator of ac_text_ops, and the functions that GIN calls. Keys are stored as bytea.
#include "core/index/probe.h"
#include "core/index/term_set.h"
#include "pg/bridge.h"
#include "pg/index/probe_value.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "access/gin.h"
#include "nodes/pg_list.h"
#include "nodes/primnodes.h"
}

namespace ac::pg {
namespace {

using index::Formula;

// No document has this key.
constexpr std::string_view kAbsentKey = "\x03";

// What a scan's functions share. GIN hands it to them as the first entry's extra data.
struct Scan {
  Formula probe;
  const index::TermSet* walked = nullptr;
  bool was_interrupted = false;
};

// GIN compares keys more than it does anything else, and they are never too long to be inline.
std::string_view key_argument(FunctionCallInfo fcinfo, int index) {
  varlena* key = raw_argument(fcinfo, index);
  if (VARATT_IS_EXTERNAL(key) || VARATT_IS_COMPRESSED(key)) [[unlikely]]
    key = pg_detoast_datum_packed(key);
  return contents_of(key);
}

template <class T>
T* pointer_argument(FunctionCallInfo fcinfo, int index) {
  return reinterpret_cast<T*>(PG_GETARG_POINTER(index));
}

template <class T>
T* make_array(size_t size) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements may be pointers
  return static_cast<T*>(palloc0(sizeof(T) * size));
}

// A walk holds a buffer lock from start to end, so PostgreSQL cannot cancel it. It gives up
// instead, and the scan is cancelled here, before any row is returned.
void cancel_if_interrupted(const Scan& scan) {
  if (!scan.was_interrupted) return;
  CHECK_FOR_INTERRUPTS();
  ereport(ERROR, errcode(ERRCODE_QUERY_CANCELED), errmsg("canceling an interrupted index scan"));
}

}  // namespace

AC_SQL_FUNCTION(ac_index_matches) {
  const std::string_view document = contents_of(PG_GETARG_TEXT_PP(0));
  const Formula probe = probe_in(PG_GETARG_DATUM(1));
  PG_RETURN_BOOL(call_core([&] {
    ContextHost host(CurrentMemoryContext);
    return index::satisfies(host, index::Keys(host, document, server_charset()), probe);
  }));
}

AC_SQL_FUNCTION(ac_index_selectivity) {
  const List* const operands = pointer_argument<List>(fcinfo, 2);
  const auto* const probe = static_cast<const Const*>(llast(operands));
  constexpr double kUnknownShare = 0.005;
  PG_RETURN_FLOAT8(IsA(probe, Const) && !probe->constisnull ? share_in(probe->constvalue)
                                                            : kUnknownShare);
}

AC_SQL_FUNCTION(ac_gin_compare) {
  PG_RETURN_INT32(key_argument(fcinfo, 0).compare(key_argument(fcinfo, 1)));
}

AC_SQL_FUNCTION(ac_gin_extract_value) {
  text* const document = PG_GETARG_TEXT_PP(0);
  Datum* const entries = call_core([&] {
    ContextHost host(CurrentMemoryContext);
    const index::Keys keys(host, contents_of(document), server_charset());
    auto* const values = static_cast<Datum*>(host.allocate(sizeof(Datum) * keys.size()));
    for (size_t i = 0; i < keys.size(); ++i) values[i] = PointerGetDatum(make_varlena(keys[i]));
    *pointer_argument<int32>(fcinfo, 1) = static_cast<int32>(keys.size());
    return values;
  });
  PG_FREE_IF_COPY(document, 0);
  PG_RETURN_POINTER(entries);
}

// There is an entry for each term, in order. A walk is one entry: a prefix that every key has.
AC_SQL_FUNCTION(ac_gin_extract_query) {
  auto* const scan = new (palloc(sizeof(Scan))) Scan{probe_in(PG_GETARG_DATUM(0))};
  auto* const entries = make_array<Datum>(index::kMostTermsInProbe + 1);
  auto* const is_partial = make_array<bool>(index::kMostTermsInProbe + 1);
  auto* const extra_data = make_array<Scan*>(index::kMostTermsInProbe + 1);
  extra_data[0] = scan;
  int32 count = 0;
  call_core([&] {
    const auto add = [&](std::string_view key, bool is_prefix) {
      entries[count] = PointerGetDatum(make_varlena(key));
      is_partial[count++] = is_prefix;
    };
    const bool is_walk = scan->probe.kind() == Formula::kWalk;
    if (is_walk) {
      Host& host = *make_in<ContextHost>(CurrentMemoryContext, CurrentMemoryContext);
      scan->walked = make_in<index::TermSet>(CurrentMemoryContext, host, scan->probe);
      add("", true);
    } else {
      scan->probe.for_each_term([&](Formula term) { add(term.text(), term.is_open_at_end()); });
    }
    // An entry with no rows keeps gin_fuzzy_search_limit from dropping rows at random. With two
    // entries, GIN also calls the consistent function as soon as a walk has ended.
    if (is_walk || GinFuzzySearchLimit > 0) add(kAbsentKey, false);
  });
  *pointer_argument<int32>(fcinfo, 1) = count;
  *pointer_argument<bool*>(fcinfo, 3) = is_partial;
  *pointer_argument<Scan**>(fcinfo, 4) = extra_data;
  PG_RETURN_POINTER(entries);
}

AC_SQL_FUNCTION(ac_gin_compare_partial) {
  constexpr int32 kSkip = -1;
  constexpr int32 kMatch = 0;
  constexpr int32 kStop = 1;
  const std::string_view prefix = key_argument(fcinfo, 0);
  const std::string_view key = key_argument(fcinfo, 1);
  if (!prefix.empty()) PG_RETURN_INT32(key.starts_with(prefix) ? kMatch : kStop);
  Scan& scan = *pointer_argument<Scan>(fcinfo, 3);
  if (QueryCancelPending || ProcDiePending) [[unlikely]] {
    scan.was_interrupted = true;
    PG_RETURN_INT32(kStop);
  }
  PG_RETURN_INT32(call_core([&] { return scan.walked->admits(key); }) ? kMatch : kSkip);
}

// A probe has no NOT, so it is enough to take the entries in doubt all one way, and all the other.
AC_SQL_FUNCTION(ac_gin_consistent) {
  const auto* const entries = pointer_argument<GinTernaryValue>(fcinfo, 0);
  const Scan& scan = *pointer_argument<Scan*>(fcinfo, 4)[0];
  cancel_if_interrupted(scan);
  const auto holds = [&](bool if_in_doubt) {
    const GinTernaryValue* next = entries;
    return scan.probe.evaluate([&](Formula /*term*/) {
      const GinTernaryValue entry = *next++;
      return entry == GIN_MAYBE ? if_in_doubt : entry == GIN_TRUE;
    });
  };
  PG_RETURN_GIN_TERNARY_VALUE(holds(false) ? GIN_TRUE : holds(true) ? GIN_MAYBE : GIN_FALSE);
}

}  // namespace ac::pg

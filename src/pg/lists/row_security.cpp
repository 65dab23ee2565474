#include "pg/lists/row_security.h"

#include "core/format/checksum.h"
#include "pg/bridge.h"
#include "pg/cache/hash_map.h"
#include "pg/lists/list_compiler.h"
#include "pg/lists/triggers.h"

extern "C" {
#include "access/parallel.h"
#include "access/xact.h"
#include "catalog/pg_proc_d.h"
#include "executor/spi.h"
#include "optimizer/clauses.h"
#include "utils/builtins.h"
#include "utils/plancache.h"
#include "utils/rel.h"
}

namespace ac::pg {
namespace {

constexpr int64 kMostRemembered = 4096;

// From a digest of a compile's input to its result, which may since have left the cache.
HashMap<Checksum, ValueKey> compiled;

// ac_list is declared parallel safe, and the planner cannot see the policies behind it. One that is
// not safe could give each process other rows.
void require_parallel_safety(SPIPlanPtr plan, const Definition& definition) {
  const auto* const source =
      static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan)));
  Query* const query = linitial_node(Query, source->query_list);
  if (max_parallel_hazard(query) == PROPARALLEL_SAFE) return;
  if (!IsParallelWorker() && max_parallel_hazard(query) == PROPARALLEL_RESTRICTED) return;
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("a policy on list \"%s\" cannot run in a parallel query", definition.table_name),
          errhint("Mark its functions PARALLEL SAFE if they are, or set "
                  "max_parallel_workers_per_gather to 0."));
}

// The query has no operator or function of its own, so the search_path cannot affect it.
Contents visible_contents(const OpenList& list) {
  const Oid table = RelationGetRelid(list.table);
  Definition in_result = list.definition;
  const char* query = "SELECT";
  for (int column = 0; column < Definition::kColumns; ++column) {
    const int16 number = std::exchange(in_result.numbers[column], column + 1);
    query = psprintf("%s%s %s", query, column == 0 ? "" : ",",
                     number == 0 ? "NULL" : quote_identifier(get_attname(table, number, false)));
  }
  query = psprintf("%s FROM ONLY %s", query, qualified_name(table));
  MemoryContext caller = CurrentMemoryContext;
  SPI_connect();
  SPIPlanPtr plan = SPI_prepare(query, 0, nullptr);
  if (plan != nullptr && IsInParallelMode()) require_parallel_safety(plan, list.definition);
  if (plan == nullptr || SPI_execute_snapshot(plan, nullptr, nullptr, list.snapshot,
                                              InvalidSnapshot, true, false, 0) != SPI_OK_SELECT) {
    elog(ERROR, "could not run: %s", query);
  }
  MemoryContextSwitchTo(caller);
  Growing<Entry> rows;
  TupleTableSlot* const row = MakeSingleTupleTableSlot(SPI_tuptable->tupdesc, &TTSOpsHeapTuple);
  for (HeapTuple tuple : std::span(SPI_tuptable->vals, SPI_processed)) {
    CHECK_FOR_INTERRUPTS();
    rows.push_back(Entry::of_row(in_result, ExecStoreHeapTuple(tuple, row, false)));
  }
  ExecDropSingleTupleTableSlot(row);
  SPI_finish();
  return Contents::of(rows);
}

Checksum digest_of(const Definition& definition, const Contents& contents) {
  StringInfo bytes = makeStringInfo();
  appendStringInfo(bytes, "%u %s %s", GetUserId(), definition.kind, definition.options);
  for (const char* name : definition.names) appendStringInfoChar(bytes, *name == '\0' ? '-' : '+');
  appendBinaryStringInfo(bytes, reinterpret_cast<const char*>(contents.exceptions),
                         static_cast<int>(VARSIZE(contents.exceptions)));
  for (const Entry& entry : contents.entries) entry.pack(bytes);
  return call_core([&] {
    ContextHost host(CurrentMemoryContext);
    return sha256(host, {bytes->data, static_cast<size_t>(bytes->len)});
  });
}

}  // namespace

Datum open_visible_rows(const OpenList& list, MemoryContext context) {
  list.definition.require_rows();
  const Contents contents = visible_contents(list);
  const Checksum digest = digest_of(list.definition, contents);
  CachePin* const pin = CachePin::create(context);
  const ValueKey* const known = compiled.find(digest);
  if (known == nullptr || !pin->open_known(*known)) {
    pin->open(ListCompiler(list.definition).compile(contents, Warnings::kHidden));
    if (compiled.size() >= kMostRemembered) compiled.clear();
    compiled.put(digest, pin->key());
  }
  return PointerGetDatum(pin->value());
}

}  // namespace ac::pg

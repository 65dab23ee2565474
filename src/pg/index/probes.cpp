#include "pg/index/probes.h"

#include "pg/bridge.h"
#include "pg/cache/cache.h"
#include "pg/calls/edited_list.h"
#include "pg/index/probe_value.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "access/gin.h"
#include "access/relation.h"
#include "catalog/index.h"
#include "catalog/pg_am.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "optimizer/plancat.h"
#include "parser/parse_coerce.h"
#include "storage/bufmgr.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/rls.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

bool is_gin_with_column(Relation index, int column) {
  return index->rd_rel->relkind == RELKIND_INDEX && index->rd_rel->relam == GIN_AM_OID &&
         !RELATION_IS_OTHER_TEMP(index) && column >= 1 && column <= index->rd_index->indnkeyatts;
}

double bytes_out_of_line(Relation table) {
  if (!OidIsValid(table->rd_rel->reltoastrelid)) return 0;
  Relation toast = relation_open(table->rd_rel->reltoastrelid, AccessShareLock);
  const double pages = RelationGetNumberOfBlocks(toast);
  relation_close(toast, AccessShareLock);
  return pages * BLCKSZ;
}

index::IndexSize size_of(Relation table, Relation index) {
  // Text out of line is compressed, and takes longer to fetch and unpack than to search.
  constexpr double kWeightOutOfLine = 8;
  constexpr double kUsualKeysInPage = 100;
  BlockNumber table_pages = 0;
  double rows = 0;
  double all_visible = 0;
  estimate_rel_size(table, nullptr, &table_pages, &rows, &all_visible);
  // An index that is being built concurrently may have no pages yet. One that is being dropped
  // concurrently is marked invalid while queries still use it.
  const double pages = RelationGetNumberOfBlocks(index);
  GinStatsData stats{};
  if (index->rd_index->indisready && pages > 0) ginGetStats(index, &stats);
  // The keys were counted by the last VACUUM, perhaps when the table was empty.
  const double added_pages = std::max(pages - stats.nTotalPages - stats.nPendingPages, 0.0);
  return {rows, 1.0 * table_pages * BLCKSZ + kWeightOutOfLine * bytes_out_of_line(table),
          static_cast<double>(stats.nEntries) + kUsualKeysInPage * added_pages,
          static_cast<double>(stats.nPendingPages)};
}

// The choice of probes tells something of the sample, so only those who may read the rows get one.
bool may_read_all_rows(Oid table) {
  return pg_class_aclcheck(table, GetUserId(), ACL_SELECT) == ACLCHECK_OK &&
         check_enable_rls(table, InvalidOid, true) != RLS_ENABLED;
}

// What a call of ac_index_probes keeps, since a join calls it for each outer row.
struct ProbesSite {
  Oid index;
  int column;
  IndexedColumn indexed;
  CachePin* pin;
};

Datum argument(FunctionCallInfo fcinfo, ProbesArgument from_last) {
  return PG_GETARG_DATUM(PG_NARGS() - static_cast<int>(from_last));
}

ProbesSite& site_of(FunctionCallInfo fcinfo) {
  const Oid index = DatumGetObjectId(argument(fcinfo, ProbesArgument::kIndex));
  const int column = DatumGetInt32(argument(fcinfo, ProbesArgument::kColumn));
  auto* site = static_cast<ProbesSite*>(fcinfo->flinfo->fn_extra);
  if (site != nullptr && site->index == index && site->column == column) return *site;
  MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
  CachePin* const pin = site != nullptr ? site->pin : CachePin::create(CurrentMemoryContext);
  site = new (palloc(sizeof(ProbesSite))) ProbesSite{index, column, {index, column}, pin};
  MemoryContextSwitchTo(caller);
  fcinfo->flinfo->fn_extra = site;
  return *site;
}

}  // namespace

IndexedColumn::IndexedColumn(Oid index, int column) : table_(IndexGetRelation(index, true)) {
  Relation table = OidIsValid(table_) ? relation_open(table_, AccessShareLock) : nullptr;
  Relation gin = table != nullptr ? relation_open(index, AccessShareLock) : nullptr;
  if (gin == nullptr || !is_gin_with_column(gin, column)) {
    ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
            errmsg("relation %u is not a GIN index with a column %d", index, column));
  }
  size_ = size_of(table, gin);
  const int16 table_column = gin->rd_index->indkey.values[column - 1];
  statistics_relation_ = table_column != 0 ? table_ : index;
  statistics_column_ = table_column != 0 ? table_column : static_cast<int16>(column);
  relation_close(gin, AccessShareLock);
  relation_close(table, AccessShareLock);
}

index::ProbePlan IndexedColumn::plan(Host& host, const Automaton& automaton) {
  const auto take_sample = [&]() -> index::Sample& {
    if (sample_ == nullptr) {
      const auto documents = call_postgres([&] { return sampled_documents(); });
      Host& lasting = *make_in<ContextHost>(context_, context_);
      sample_ = make_in<index::Sample>(context_, lasting, documents, server_charset());
    }
    return *sample_;
  };
  return {host, automaton, size_, take_sample};
}

// The sample is made of the values that ANALYZE kept: the commonest, each in proportion to its
// rows, and the bounds of the histogram for the rest.
std::span<const std::string_view> IndexedColumn::sampled_documents() const {
  constexpr size_t kSize = 100;
  if (!may_read_all_rows(table_)) return {};
  HeapTuple statistics = SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(statistics_relation_),
                                         Int16GetDatum(statistics_column_), BoolGetDatum(false));
  if (statistics == nullptr) return {};
  auto* const documents = static_cast<std::string_view*>(palloc(sizeof(std::string_view) * kSize));
  size_t size = 0;
  AttStatsSlot slot;
  const auto has_text = [&](int kind, int parts) {
    return get_attstatsslot(&slot, statistics, kind, InvalidOid, parts) && slot.nvalues > 0 &&
           IsBinaryCoercible(slot.valuetype, TEXTOID);
  };
  const auto add = [&](size_t value) {
    documents[size++] = contents_of(PG_DETOAST_DATUM_PACKED(slot.values[value]));
  };
  if (has_text(STATISTIC_KIND_MCV, ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS)) {
    double due = 0;
    for (int value = 0; value < std::min(slot.nvalues, slot.nnumbers); ++value) {
      due += slot.numbers[value] * kSize;
      while (size < kSize && static_cast<double>(size) + 0.5 < due) add(value);
    }
  }
  if (has_text(STATISTIC_KIND_HISTOGRAM, ATTSTATSSLOT_VALUES)) {
    const size_t rest = kSize - size;
    for (size_t i = 0; i < rest; ++i) add(i * slot.nvalues / rest);
  }
  ReleaseSysCache(statistics);
  return {documents, size};
}

AC_SQL_FUNCTION(ac_index_probes) {
  ProbesSite& site = site_of(fcinfo);
  auto* const value =
      reinterpret_cast<varlena*>(DatumGetPointer(argument(fcinfo, ProbesArgument::kAutomaton)));
  const Automaton* const edited = edited_list_in(value);
  const Automaton& automaton = edited != nullptr ? *edited : site.pin->open(value);
  const std::span<Datum> probes = call_core([&] {
    ContextHost host(CurrentMemoryContext);
    const index::ProbePlan plan = site.indexed.plan(host, automaton);
    auto* const values = static_cast<Datum*>(host.allocate(sizeof(Datum) * plan.size()));
    for (size_t i = 0; i < plan.size(); ++i) {
      host.pace(plan[i].bytes().size());
      values[i] =
          make_probe_value(plan[i], plan.share_of_rows() / static_cast<double>(plan.size()));
    }
    return std::span(values, plan.size());
  });
  const Oid type = get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid));
  PG_RETURN_ARRAYTYPE_P(construct_array(probes.data(), static_cast<int>(probes.size()), type, -1,
                                        false, TYPALIGN_INT));
}

}  // namespace ac::pg

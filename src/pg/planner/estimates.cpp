// Selectivity and row counts come from searching the column's statistics with the automaton, as
// PostgreSQL does for LIKE.
#include "core/match/queries.h"
#include "pg/calls/call_site.h"
#include "pg/planner/planner.h"
#include "pg/settings.h"
#include "pg/values/arguments.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
}

namespace ac::pg {
namespace {

// Costs are in units of cpu_operator_cost, which buys about 10 ns.
constexpr double kCostPerCall = 8;
constexpr double kCostPerCompile = 1000;
constexpr double kBytesPerCost = 12;
constexpr double kUnknownWidth = 200;
// Blocklists and tag lists pick a small part of a table.
constexpr double kUnknownSelectivity = 0.05;

double document_width(PlannerInfo* root, Node* document) {
  document = without_relabeling(document);
  if (root == nullptr || root->parse == nullptr || !IsA(document, Var)) return kUnknownWidth;
  const Var* const column = castNode(Var, document);
  const int relation = static_cast<int>(column->varno);
  if (column->varlevelsup != 0 || relation < 1 || relation > list_length(root->parse->rtable))
    return kUnknownWidth;
  const RangeTblEntry* const table = rt_fetch(relation, root->parse->rtable);
  const int32 width =
      table->rtekind == RTE_RELATION ? get_attavgwidth(table->relid, column->varattno) : 0;
  // A value out of line counts as its 18-byte pointer, so a small width says little.
  return std::max<double>(width, kUnknownWidth);
}

// Each figure is an average over the column's rows.
struct Sample {
  double matching = 0;
  double matches = 0;
  double keywords = 0;  // an upper bound
};

Sample search_values(const Automaton& automaton, DocumentType type, const AttStatsSlot& slot,
                     double weight) {
  return call_core([&] {
    ContextHost host(CurrentMemoryContext);
    Search search(host, {chosen_simd()});
    Sample sum;
    for (int i = 0; i < slot.nvalues; ++i) {
      const varlena* const value =
          call_postgres([&] { return PG_DETOAST_DATUM_PACKED(slot.values[i]); });
      const Document document(contents_of(value), charset_for(type));
      const uint64_t count = count_matches(search, automaton, document, Mode::kOverlapping);
      // A rule can hold with no match, and has a row of ac_count for each of its keywords.
      const bool has_rules = automaton.rules() != nullptr;
      const bool holds = count > 0 || (has_rules && contains(search, automaton, document));
      const uint64_t most_keywords =
          has_rules ? automaton.rules()->shown_count() : automaton.keywords().keyword_count();
      const double share = i < slot.nnumbers ? slot.numbers[i] : weight / slot.nvalues;
      sum.matching += holds ? share : 0;
      sum.matches += static_cast<double>(count) * share;
      sum.keywords += static_cast<double>(std::min(count, most_keywords)) * share;
    }
    return sum;
  });
}

std::optional<Sample> search_statistics(const Automaton& automaton, DocumentType type,
                                        HeapTuple statistics) {
  // This is the share of rows that are neither NULL nor one of the common values.
  double rest = 1 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(statistics))->stanullfrac;
  Sample sample;
  AttStatsSlot slot;
  if (get_attstatsslot(&slot, statistics, STATISTIC_KIND_MCV, InvalidOid,
                       ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS)) {
    sample = search_values(automaton, type, slot, 0);
    for (int i = 0; i < slot.nnumbers; ++i) rest -= slot.numbers[i];
    free_attstatsslot(&slot);
  }
  rest = std::max(rest, 0.0);
  if (!get_attstatsslot(&slot, statistics, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                        ATTSTATSSLOT_VALUES)) {
    // ANALYZE keeps no values over a kilobyte.
    return rest < kUnknownSelectivity ? std::optional(sample) : std::nullopt;
  }
  const Sample others = search_values(automaton, type, slot, rest);
  // No match among them means rarer than they can show.
  const double least = rest / slot.nvalues / 4;
  free_attstatsslot(&slot);
  return Sample{sample.matching + std::max(others.matching, least),
                sample.matches + std::max(others.matches, least),
                sample.keywords + std::max(others.keywords, least)};
}

std::optional<Sample> sample_for(PlannerInfo* root, Oid function, const List* arguments,
                                 int relation) {
  if (root == nullptr || list_length(arguments) < 2) return std::nullopt;
  auto* const document = static_cast<Node*>(linitial(arguments));
  const DocumentType type =
      getBaseType(exprType(document)) == BYTEAOID ? DocumentType::kBinary : DocumentType::kText;

  VariableStatData column;
  examine_variable(root, document, relation, &column);
  std::optional<Sample> sample;
  if (HeapTupleIsValid(column.statsTuple) && get_typlen(column.atttype) == -1 &&
      statistic_proc_security_check(&column, function)) {
    const Automaton* const automaton =
        automaton_for_estimates(root, static_cast<Node*>(lsecond(arguments)));
    if (automaton != nullptr && automaton->options().binary == (type == DocumentType::kBinary)) {
      sample = search_statistics(*automaton, type, column.statsTuple);
    }
  }
  ReleaseVariableStats(column);
  return sample;
}

Node* estimate_rows(SupportRequestRows* request, double Sample::*rows) {
  const std::optional<Sample> sample =
      sample_for(request->root, request->funcid, arguments_of(request->node), 0);
  if (!sample) return nullptr;
  request->rows = clamp_row_est(*sample.*rows);
  return reinterpret_cast<Node*>(request);
}

}  // namespace

// Charging every row for a compile that happens once would start the JIT on small tables.
Node* estimate_compile_cost(SupportRequestCost* request) {
  const List* const arguments = arguments_of(request->node);
  if (arguments == NIL) return nullptr;
  for (int index = 0; index < list_length(arguments); ++index) {
    const Node* const argument = without_relabeling(static_cast<Node*>(list_nth(arguments, index)));
    if (!IsA(argument, Const) && !IsA(argument, Param)) return nullptr;
  }
  request->startup = cpu_operator_cost * kCostPerCompile;
  request->per_tuple = cpu_operator_cost;
  return reinterpret_cast<Node*>(request);
}

Node* estimate_search_cost(SupportRequestCost* request) {
  const List* const arguments = arguments_of(request->node);
  const double width = arguments == NIL
                           ? kUnknownWidth
                           : document_width(request->root, static_cast<Node*>(linitial(arguments)));
  request->startup = 0;
  request->per_tuple = cpu_operator_cost * (kCostPerCall + width / kBytesPerCost);
  return reinterpret_cast<Node*>(request);
}

Node* estimate_contains_selectivity(SupportRequestSelectivity* request) {
  const std::optional<Sample> sample =
      sample_for(request->root, request->funcid, request->args, request->varRelid);
  request->selectivity = sample ? std::min(sample->matching, 1.0) : kUnknownSelectivity;
  return reinterpret_cast<Node*>(request);
}

Node* estimate_match_rows(SupportRequestRows* request) {
  return estimate_rows(request, &Sample::matches);
}

Node* estimate_count_rows(SupportRequestRows* request) {
  return estimate_rows(request, &Sample::keywords);
}

Node* estimate_keyword_rows(SupportRequestRows* request) {
  const List* const arguments = arguments_of(request->node);
  const Automaton* const automaton =
      arguments == NIL
          ? nullptr
          : automaton_for_estimates(request->root, static_cast<Node*>(linitial(arguments)));
  if (automaton == nullptr) return nullptr;
  request->rows = clamp_row_est(automaton->keywords().keyword_count());
  return reinterpret_cast<Node*>(request);
}

}  // namespace ac::pg

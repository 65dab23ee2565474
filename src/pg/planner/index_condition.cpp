// Turns ac_contains(column, automaton) into a condition for an ac_text_ops index:
//
//   column @~ ANY (ac_index_probes(automaton, index, index_column, share, cost))
//
// `share` and `cost` are estimates. They are arguments only so that the planner's later requests
// about that call can be answered. The call's node says that it was written as a cast, for which
// EXPLAIN prints just the first argument: `(automaton)::ac_probe[]`. For a constant, a short
// summary is put before the automaton, to be printed in its place.
#include <initializer_list>

#include "core/index/keys.h"
#include "pg/bridge.h"
#include "pg/index/probe_value.h"
#include "pg/index/probes.h"
#include "pg/planner/planner.h"
#include "pg/values/arguments.h"

extern "C" {
#include "catalog/pg_am.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

Datum ac_index_probes(PG_FUNCTION_ARGS);
}

namespace ac::pg {
namespace {

constexpr int16 kProbeStrategy = 1;
// This puts the index's time on the scale by which the planner costs a scan of ours.
constexpr double kNanosecondsPerOperator = 3;
// With more of the rows than this, a scan is quicker whatever the index costs.
constexpr double kMostUsefulShare = 0.35;

struct Estimate {
  double share;
  double operators;  // in units of cpu_operator_cost
};

// An automaton that cannot be seen is taken for a search that someone typed. It may turn out to
// need a walk or all rows, so it is charged a twentieth of a scan. That keeps the planner from
// adding this index to another that is selective already.
Estimate estimate_unseen(const RelOptInfo* table) { return {0.005, 2 * table->tuples}; }

Node* document_of(const Node* call) { return static_cast<Node*>(linitial(arguments_of(call))); }
Node* automaton_of(const Node* call) { return static_cast<Node*>(lsecond(arguments_of(call))); }

bool may_execute(Oid function) {
#if PG_VERSION_NUM >= 160000
  return object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE) == ACLCHECK_OK;
#else
  return pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE) == ACLCHECK_OK;
#endif
}

// Returns the form of ac_index_probes for a constant, or for anything else. It is invalid if the
// role may not call it, so that a role with a grant for ac_contains alone can still search.
Oid probes_function(PlannerInfo* root, Oid beside, bool has_summary) {
  const std::array<Oid, 6> all{TEXTOID, BYTEAOID, REGCLASSOID, INT4OID, FLOAT4OID, FLOAT4OID};
  const std::span<const Oid> types = std::span(all).subspan(has_summary ? 0 : 1);
  const Oid function =
      GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum("ac_index_probes"),
                      PointerGetDatum(buildoidvector(types.data(), static_cast<int>(types.size()))),
                      ObjectIdGetDatum(get_func_namespace(beside)));
  if (!OidIsValid(function) || !is_implemented_by(function, ac_index_probes)) return InvalidOid;
  root->glob->dependsOnRole = true;
  return may_execute(function) ? function : InvalidOid;
}

// The planner keeps the selectivity of a restriction, so that one is not worked out again.
double selectivity_of(const SupportRequestIndexCondition* request, Node* call) {
  const List* const restrictions = request->index->rel->baserestrictinfo;
  for (int i = 0; i < list_length(restrictions); ++i) {
    auto* const restriction = list_nth_node(RestrictInfo, restrictions, i);
    if (reinterpret_cast<Node*>(restriction->clause) == call)
      call = reinterpret_cast<Node*>(restriction);
  }
  return clause_selectivity(request->root, call, 0, JOIN_INNER, nullptr);
}

// Returns the column of the index, from 0, that the expression could search with probes.
std::optional<int> column_for(const SupportRequestIndexCondition* request, Node* call) {
  if (!IsA(call, FuncExpr) || castNode(FuncExpr, call)->funcid != request->funcid ||
      !is_pseudo_constant_for_index(request->root, automaton_of(call), request->index)) {
    return std::nullopt;
  }
  for (int column = 0; column < request->index->nkeycolumns; ++column) {
    if (request->index->opfamily[column] == request->opfamily &&
        match_index_to_operand(document_of(call), column, request->index)) {
      return column;
    }
  }
  return std::nullopt;
}

// What has been worked out for the index that is being planned. Each of several calls is weighed
// against all the others, which would otherwise repeat the work.
struct Memo {
  struct Call {
    const Node* node;
    std::optional<Estimate> estimate;
  };

  const IndexOptInfo* index;
  std::array<IndexedColumn*, INDEX_MAX_KEYS> columns{};
  List* calls = NIL;
  MemoryContextCallback on_reset{};
};

// The result lasts as long as the planner's memory.
Memo& memo_for(const IndexOptInfo* index) {
  static Memo* latest = nullptr;
  if (latest != nullptr && latest->index == index) return *latest;
  latest = new (palloc(sizeof(Memo))) Memo{index};
  latest->on_reset.func = [](void* /*unused*/) { latest = nullptr; };
  MemoryContextRegisterResetCallback(CurrentMemoryContext, &latest->on_reset);
  return *latest;
}

// Returns nothing if a scan would be quicker, unless the user has turned scans off.
std::optional<Estimate> weigh(const SupportRequestIndexCondition* request, Node* call, int column,
                              Memo& memo) {
  const Automaton* const automaton = automaton_for_estimates(request->root, automaton_of(call));
  if (automaton == nullptr || request->index->hypothetical)
    return estimate_unseen(request->index->rel);
  const double matching = selectivity_of(request, call);
  if (matching > kMostUsefulShare && enable_seqscan) return std::nullopt;
  IndexedColumn*& indexed = memo.columns[column];
  if (indexed == nullptr)
    indexed =
        new (palloc(sizeof(IndexedColumn))) IndexedColumn(request->index->indexoid, column + 1);
  return call_core([&]() -> std::optional<Estimate> {
    ContextHost host(CurrentMemoryContext);
    const index::ProbePlan plan = indexed->plan(host, *automaton);
    if (!plan.beats_a_scan() && enable_seqscan) return std::nullopt;
    return Estimate{std::max(plan.share_of_rows(), matching),
                    plan.index_time() / kNanosecondsPerOperator};
  });
}

// Returns nothing if the expression cannot use the index, or should not.
std::optional<Estimate> estimate(const SupportRequestIndexCondition* request, Node* call) {
  const std::optional<int> column = column_for(request, call);
  if (!column) return std::nullopt;
  Memo& memo = memo_for(request->index);
  for (int i = 0; i < list_length(memo.calls); ++i) {
    const auto* const known = static_cast<const Memo::Call*>(list_nth(memo.calls, i));
    if (known->node == call) return known->estimate;
  }
  const std::optional<Estimate> found = weigh(request, call, *column, memo);
  memo.calls = lappend(memo.calls, new (palloc(sizeof(Memo::Call))) Memo::Call{call, found});
  return found;
}

Node* clause_at(const List* restrictions, int place) {
  return reinterpret_cast<Node*>(list_nth_node(RestrictInfo, restrictions, place)->clause);
}

// Returns the clause that gains most from the index, or null if none would use it.
Node* cheapest_among(const SupportRequestIndexCondition* request, const List* restrictions) {
  constexpr double kOperatorsPerRow = 100;
  Node* cheapest = nullptr;
  double least = 0;
  for (int i = 0; i < list_length(restrictions); ++i) {
    const std::optional<Estimate> each = estimate(request, clause_at(restrictions, i));
    if (!each) continue;
    const double cost =
        each->operators + each->share * request->index->rel->tuples * kOperatorsPerRow;
    if (cheapest != nullptr && cost >= least) continue;
    cheapest = clause_at(restrictions, i);
    least = cost;
  }
  return cheapest;
}

// Given two arrays of probes for one index, PostgreSQL would run a scan for each pair. So of the
// calls that are ANDed together, only the cheapest uses the index, and a call under an OR yields to
// those outside it. Returns nothing if the request's call is not among or under the restrictions.
std::optional<bool> yields_within(const SupportRequestIndexCondition* request,
                                  const List* restrictions) {
  check_stack_depth();
  bool is_member = false;
  bool has_rival = false;
  for (int i = 0; i < list_length(restrictions); ++i) {
    Node* const clause = clause_at(restrictions, i);
    is_member |= clause == request->node;
    has_rival |= clause != request->node && column_for(request, clause).has_value();
  }
  if (is_member) return has_rival && cheapest_among(request, restrictions) != request->node;
  for (int i = 0; i < list_length(restrictions); ++i) {
    Expr* const any = list_nth_node(RestrictInfo, restrictions, i)->orclause;
    const List* const arms = any == nullptr ? NIL : castNode(BoolExpr, any)->args;
    for (int place = 0; place < list_length(arms); ++place) {
      void* const arm = list_nth(arms, place);
      const std::optional<bool> yields = yields_within(
          request, is_andclause(arm) ? castNode(BoolExpr, arm)->args : lappend(NIL, arm));
      if (yields) return *yields || cheapest_among(request, restrictions) != nullptr;
    }
  }
  return std::nullopt;
}

bool yields_to_another(const SupportRequestIndexCondition* request) {
  RelOptInfo* const table = request->index->rel;
  List* restrictions = list_copy(table->baserestrictinfo);
  for (int i = 0; i < list_length(table->joininfo); ++i) {
    auto* const join = list_nth_node(RestrictInfo, table->joininfo, i);
    if (join_clause_is_movable_to(join, table)) restrictions = lappend(restrictions, join);
  }
  return yields_within(request, restrictions).value_or(false);
}

Const* constant_of(Oid type, Datum value) {
  int16 size = 0;
  bool is_by_value = false;
  get_typlenbyval(type, &size, &is_by_value);
  return makeConst(type, -1, InvalidOid, size, value, false, is_by_value);
}

Const* summary_of(const Automaton& automaton) {
  const uint32_t count = automaton.keywords().keyword_count();
  const char* const noun = automaton.rules() != nullptr ? "rule" : "keyword";
  return constant_of(TEXTOID,
                     CStringGetTextDatum(psprintf("%u %s%s", count, noun, count == 1 ? "" : "s")));
}

// Returns an estimate that probe_index_condition() put in a call, or 0 if it is another's call.
double estimate_in(const Node* call, ProbesArgument from_last) {
  const List* const arguments = arguments_of(call);
  const int place = list_length(arguments) - static_cast<int>(from_last);
  if (place < 0) return 0;
  const auto* const value = static_cast<const Const*>(list_nth(arguments, place));
  if (!IsA(value, Const) || value->constisnull || value->consttype != FLOAT4OID) return 0;
  return DatumGetFloat4(value->constvalue) > 0 ? DatumGetFloat4(value->constvalue) : 0;
}

}  // namespace

List* probe_index_condition(SupportRequestIndexCondition* request) {
  if (request->indexarg != 0 || request->index->relam != GIN_AM_OID) return NIL;
  if (!enable_bitmapscan && enable_seqscan) return NIL;
  const Oid probe_type = probe_type_beside(request->funcid);
  const Oid matches = get_opfamily_member(request->opfamily, TEXTOID, probe_type, kProbeStrategy);
  if (!OidIsValid(matches) || !column_for(request, request->node) || yields_to_another(request))
    return NIL;
  Node* const automaton = automaton_of(request->node);
  const Automaton* const constant = constant_automaton(automaton);
  const Oid function = probes_function(request->root, request->funcid, constant != nullptr);
  const std::optional<Estimate> expected =
      OidIsValid(function) ? estimate(request, request->node) : std::nullopt;
  if (!expected) return NIL;

  List* arguments = constant != nullptr ? lappend(NIL, summary_of(*constant)) : NIL;
  for (void* const argument : std::initializer_list<void*>{
           automaton, constant_of(REGCLASSOID, ObjectIdGetDatum(request->index->indexoid)),
           constant_of(INT4OID, Int32GetDatum(request->indexcol + 1)),
           constant_of(FLOAT4OID, Float4GetDatum(std::max(expected->share, 1e-9))),
           constant_of(FLOAT4OID, Float4GetDatum(expected->operators))}) {
    arguments = lappend(arguments, argument);
  }
  ScalarArrayOpExpr* const condition = makeNode(ScalarArrayOpExpr);
  condition->opno = matches;
  condition->opfuncid = get_opcode(matches);
  condition->useOr = true;
  condition->args = lappend(lappend(NIL, document_of(request->node)),
                            makeFuncExpr(function, get_array_type(probe_type), arguments,
                                         InvalidOid, InvalidOid, COERCE_EXPLICIT_CAST));
  condition->location = -1;
  request->lossy = true;
  return lappend(NIL, condition);
}

// The planner adds the cost of an index condition's operand to that of the scan.
Node* estimate_probes_cost(SupportRequestCost* request) {
  request->startup = 0;
  request->per_tuple = cpu_operator_cost * estimate_in(request->node, ProbesArgument::kCost);
  return reinterpret_cast<Node*>(request);
}

// The planner simplifies an index condition only to estimate it, and then asks about each element
// of the array. This gives it one, which has the estimated share. It is the probe for every row, so
// it would lose none even if it were run.
Node* stand_in_for_probes(SupportRequestSimplify* request) {
  const double share = estimate_in(reinterpret_cast<Node*>(request->fcall), ProbesArgument::kShare);
  if (share == 0) return nullptr;
  Datum probe = call_core([&] {
    ContextHost host(CurrentMemoryContext);
    index::FormulaWriter writer(host);
    writer.add_term(index::Formula::kEquals, index::kEveryRow);
    return make_probe_value(writer.at(), share);
  });
  const Oid type = request->fcall->funcresulttype;
  return reinterpret_cast<Node*>(
      constant_of(type, PointerGetDatum(construct_array(&probe, 1, get_element_type(type), -1,
                                                        false, TYPALIGN_INT))));
}

}  // namespace ac::pg

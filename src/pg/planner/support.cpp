// The support functions that the SQL script attaches.
#include "pg/cache/cache.h"
#include "pg/planner/planner.h"

extern "C" {
#include "catalog/pg_operator_d.h"
#include "catalog/pg_opfamily_d.h"
#include "catalog/pg_type_d.h"
#include "nodes/makefuncs.h"
}

namespace ac::pg {
namespace {

// Answers the request with `answer` if it is of that type.
template <class Request, class Result>
void* offer(FunctionCallInfo fcinfo, NodeTag tag, Result* (*answer)(Request*)) {
  auto* const request = reinterpret_cast<Request*>(PG_GETARG_POINTER(0));
  return nodeTag(request) == tag ? answer(request) : nullptr;
}

Datum first_answer(std::initializer_list<void*> answers) {
  for (void* const answer : answers) {
    if (answer != nullptr) PG_RETURN_POINTER(answer);
  }
  PG_RETURN_POINTER(nullptr);
}

// The same call, marked as using no collation, which is true of it. postgres_fdw keeps a call that
// has one at home, unless the collation comes from a foreign column.
Node* without_collation(SupportRequestSimplify* request) {
  FuncExpr* const call = makeNode(FuncExpr);
  *call = *request->fcall;
  call->inputcollid = InvalidOid;
  return reinterpret_cast<Node*>(call);
}

// ROW(0) < ROW(1). The planner never reduces a row comparison to a constant.
Expr* truth_unknown_to_planner() {
  const auto number = [](int32 value) {
    return lappend(
        NIL, makeConst(INT4OID, -1, InvalidOid, sizeof value, Int32GetDatum(value), false, true));
  };
  RowCompareExpr* const comparison = makeNode(RowCompareExpr);
#if PG_VERSION_NUM >= 180000
  comparison->cmptype = COMPARE_LT;
#else
  comparison->rctype = ROWCOMPARE_LT;
#endif
  comparison->opnos = lappend_oid(NIL, Int4LessOperator);
  comparison->opfamilies = lappend_oid(NIL, INTEGER_BTREE_FAM_OID);
  comparison->inputcollids = lappend_oid(NIL, InvalidOid);
  comparison->largs = number(0);
  comparison->rargs = number(1);
  return &comparison->xpr;
}

// To estimate `= ANY (...)` or unnest(...), the planner runs each stable function of constants
// inside, and copies the result. Copying a list with pending edits compiles it, so the argument of
// ac_list is made to look variable.
Node* with_hidden_source(SupportRequestSimplify* request) {
  auto* const source = static_cast<Expr*>(linitial(request->fcall->args));
  if (IsA(source, CaseExpr) &&
      IsA(linitial_node(CaseWhen, castNode(CaseExpr, source)->args)->expr, RowCompareExpr)) {
    return nullptr;
  }
  CaseWhen* const always = makeNode(CaseWhen);
  always->expr = truth_unknown_to_planner();
  always->result = source;
  CaseExpr* const hidden = makeNode(CaseExpr);
  hidden->casetype = REGCLASSOID;
  hidden->args = lappend(NIL, always);
  hidden->defresult = &makeNullConst(REGCLASSOID, -1, InvalidOid)->xpr;
  hidden->location = always->location = -1;
  FuncExpr* const call = makeNode(FuncExpr);
  *call = *request->fcall;
  call->args = lappend(NIL, hidden);
  return reinterpret_cast<Node*>(call);
}

}  // namespace

const Automaton* constant_automaton(Node* expression) {
  if (!IsA(expression, Const) || castNode(Const, expression)->constisnull) return nullptr;
  auto* const value =
      reinterpret_cast<varlena*>(DatumGetPointer(castNode(Const, expression)->constvalue));
  return &CachePin::create(CurrentMemoryContext, expression)->open(value);
}

AC_SQL_FUNCTION(ac_compile_support) {
  return first_answer({offer(fcinfo, T_SupportRequestCost, estimate_compile_cost),
                       offer(fcinfo, T_SupportRequestSimplify, without_collation)});
}

AC_SQL_FUNCTION(ac_search_support) {
  return first_answer({offer(fcinfo, T_SupportRequestCost, estimate_search_cost),
                       offer(fcinfo, T_SupportRequestRows, estimate_match_rows)});
}

AC_SQL_FUNCTION(ac_count_support) {
  return first_answer({offer(fcinfo, T_SupportRequestCost, estimate_search_cost),
                       offer(fcinfo, T_SupportRequestRows, estimate_count_rows)});
}

AC_SQL_FUNCTION(ac_contains_support) {
  return first_answer({offer(fcinfo, T_SupportRequestCost, estimate_search_cost),
                       offer(fcinfo, T_SupportRequestSelectivity, estimate_contains_selectivity),
                       offer(fcinfo, T_SupportRequestIndexCondition, trigram_index_condition)});
}

AC_SQL_FUNCTION(ac_list_support) {
  return first_answer({offer(fcinfo, T_SupportRequestSimplify, with_hidden_source)});
}

AC_SQL_FUNCTION(ac_keywords_support) {
  return first_answer({offer(fcinfo, T_SupportRequestRows, estimate_keyword_rows)});
}

}  // namespace ac::pg

// The support functions that the SQL script attaches.
#include <initializer_list>

#include "pg/planner/planner.h"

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

}  // namespace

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
                       offer(fcinfo, T_SupportRequestIndexCondition, probe_index_condition),
                       offer(fcinfo, T_SupportRequestIndexCondition, trigram_index_condition)});
}

AC_SQL_FUNCTION(ac_index_support) {
  return first_answer({offer(fcinfo, T_SupportRequestCost, estimate_probes_cost),
                       offer(fcinfo, T_SupportRequestSimplify, stand_in_for_probes)});
}

AC_SQL_FUNCTION(ac_list_support) {
  return first_answer({offer(fcinfo, T_SupportRequestSimplify, with_hidden_source)});
}

AC_SQL_FUNCTION(ac_keywords_support) {
  return first_answer({offer(fcinfo, T_SupportRequestRows, estimate_keyword_rows)});
}

}  // namespace ac::pg

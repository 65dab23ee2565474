// The automata that can be known while a query is planned.
#include "pg/cache/cache.h"
#include "pg/calls/edited_list.h"
#include "pg/planner/planner.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_operator_d.h"
#include "catalog/pg_opfamily_d.h"
#include "catalog/pg_type_d.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "utils/fmgroids.h"
#include "utils/resowner.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"

Datum ac_list(PG_FUNCTION_ARGS);
}

namespace ac::pg {
namespace {

Node* constant_number(Oid type, int32 value) {
  return reinterpret_cast<Node*>(
      makeConst(type, -1, InvalidOid, sizeof value, Int32GetDatum(value), false, true));
}

// Returns CASE WHEN ROW(0) < ROW(1) THEN 0::oid END. The planner never reduces a row comparison to
// a constant.
Expr* zero_unknown_to_planner() {
  RowCompareExpr* const comparison = makeNode(RowCompareExpr);
#if PG_VERSION_NUM >= 180000
  comparison->cmptype = COMPARE_LT;
#else
  comparison->rctype = ROWCOMPARE_LT;
#endif
  comparison->opnos = lappend_oid(NIL, Int4LessOperator);
  comparison->opfamilies = lappend_oid(NIL, INTEGER_BTREE_FAM_OID);
  comparison->inputcollids = lappend_oid(NIL, InvalidOid);
  comparison->largs = lappend(NIL, constant_number(INT4OID, 0));
  comparison->rargs = lappend(NIL, constant_number(INT4OID, 1));
  CaseWhen* const always = makeNode(CaseWhen);
  always->expr = &comparison->xpr;
  always->result = reinterpret_cast<Expr*>(constant_number(OIDOID, 0));
  CaseExpr* const zero = makeNode(CaseExpr);
  zero->casetype = OIDOID;
  zero->args = lappend(NIL, always);
  zero->defresult = &makeNullConst(OIDOID, -1, InvalidOid)->xpr;
  zero->location = always->location = -1;
  return &zero->xpr;
}

// Returns what with_hidden_source() has wrapped, or null for any other expression.
Node* hidden_source_in(Node* argument) {
  if (!IsA(argument, FuncExpr)) return nullptr;
  const FuncExpr* const call = castNode(FuncExpr, argument);
  return call->funcid == F_OIDLARGER && call->funcformat == COERCE_EXPLICIT_CAST
             ? static_cast<Node*>(linitial(call->args))
             : nullptr;
}

// Returns the table of a call of ac_list on a constant, and InvalidOid for any other expression.
Oid list_called_for(Node* expression) {
  if (!IsA(expression, FuncExpr)) return InvalidOid;
  const FuncExpr* const call = castNode(FuncExpr, expression);
  if (list_length(call->args) != 1) return InvalidOid;
  Node* const source = hidden_source_in(static_cast<Node*>(linitial(call->args)));
  if (source == nullptr || !IsA(source, Const) || !is_implemented_by(call->funcid, ac_list))
    return InvalidOid;
  return DatumGetObjectId(castNode(Const, source)->constvalue);
}

// Returns true for an error that says that the list cannot be used, as things stand.
bool is_refusal(int sqlstate) {
  const int category = ERRCODE_TO_CATEGORY(sqlstate);
  return category == ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION ||
         category == ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE ||
         category == ERRCODE_DATA_EXCEPTION || category == ERRCODE_PROGRAM_LIMIT_EXCEEDED ||
         category == ERRCODE_FEATURE_NOT_SUPPORTED;
}

// Calls ac_list, and does not copy its result, which would compile pending edits. The query may
// never reach the call, so a refusal is left for the executor to raise, and this returns null.
varlena* run_list(Expr* call) {
  MemoryContext context = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  varlena* volatile list = nullptr;
  BeginInternalSubTransaction(nullptr);
  MemoryContextSwitchTo(context);
  PG_TRY();
  bool is_null = false;
  const Datum value =
      ExecEvalExpr(ExecInitExpr(call, nullptr), CreateStandaloneExprContext(), &is_null);
  if (!is_null) list = reinterpret_cast<varlena*>(DatumGetPointer(value));
  ReleaseCurrentSubTransaction();
  PG_CATCH();
  MemoryContextSwitchTo(context);
  ErrorData* const error = CopyErrorData();
  FlushErrorState();
  RollbackAndReleaseCurrentSubTransaction();
  CurrentResourceOwner = owner;
  if (!is_refusal(error->sqlerrcode)) ReThrowError(error);
  PG_END_TRY();
  MemoryContextSwitchTo(context);
  CurrentResourceOwner = owner;
  return list;
}

}  // namespace

// To estimate `= ANY (...)` or unnest(...), the planner runs each stable function of constants
// inside, and copies the result. Copying a list with pending edits compiles it, so the argument of
// ac_list is made to look variable: it becomes oidlarger(source, 0), with a zero that the planner
// cannot see. The call is marked as a cast, for which EXPLAIN prints only the first argument.
Node* with_hidden_source(SupportRequestSimplify* request) {
  auto* const source = static_cast<Node*>(linitial(request->fcall->args));
  if (hidden_source_in(source) != nullptr) return nullptr;
  FuncExpr* const call = makeNode(FuncExpr);
  *call = *request->fcall;
  call->args = lappend(NIL, makeFuncExpr(F_OIDLARGER, REGCLASSOID,
                                         lappend(lappend(NIL, source), zero_unknown_to_planner()),
                                         InvalidOid, InvalidOid, COERCE_EXPLICIT_CAST));
  return reinterpret_cast<Node*>(call);
}

const Automaton* constant_automaton(Node* expression) {
  if (!IsA(expression, Const) || castNode(Const, expression)->constisnull) return nullptr;
  auto* const value =
      reinterpret_cast<varlena*>(DatumGetPointer(castNode(Const, expression)->constvalue));
  return &CachePin::create(CurrentMemoryContext, expression)->open(value);
}

const Automaton* automaton_for_estimates(PlannerInfo* root, Node* expression) {
  const Oid table = list_called_for(expression);
  if (!OidIsValid(table)) return constant_automaton(expression);
  if (root == nullptr || root->glob == nullptr || !ActiveSnapshotSet() || IsInParallelMode())
    return nullptr;
  // One role's estimates must not tell of a list that another has read.
  root->glob->dependsOnRole = true;
  // Under row security, each reading runs the table's policies, whose rows may vary within a role.
  if (check_enable_rls(table, InvalidOid, true) == RLS_ENABLED) return nullptr;
  varlena* const list = run_list(reinterpret_cast<Expr*>(expression));
  if (list == nullptr) return nullptr;
  const Automaton* const edited = edited_list_in(list);
  return edited != nullptr ? edited : &CachePin::create(CurrentMemoryContext)->open(list);
}

bool is_implemented_by(Oid function, PGFunction implementation) {
  FmgrInfo info;
  fmgr_info(function, &info);
  return info.fn_addr == implementation;
}

}  // namespace ac::pg

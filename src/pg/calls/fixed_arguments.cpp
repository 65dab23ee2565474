// A parameter looks the same whether or not it can change, so the proof comes from the statement
// that the call is part of. That is the one whose executor owns the call site's memory. PL/pgSQL's
// simple expressions, whose call sites outlive their variables, belong to none, and neither do the
// rechecks of a row that was updated concurrently.
#include "pg/calls/fixed_arguments.h"

#include <cstring>

#include "pg/values/arguments.h"

extern "C" {
#include "access/parallel.h"
#include "catalog/pg_proc.h"
#include "executor/executor.h"
#include "lib/ilist.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
}

namespace ac::pg {
namespace {

// A running statement. It lives in its executor's memory, and leaves the list when that is freed.
struct Statement {
  EState* executor;
  PlanState* plan;
  Oid role;
  bool is_examined;
  // These are the PARAM_EXEC parameters that are set at most once.
  Bitmapset* fixed;
  dlist_node link;
  MemoryContextCallback on_end;
};

dlist_head latest_first = DLIST_STATIC_INIT(latest_first);
ExecutorStart_hook_type next_hook = nullptr;

void start_statement(QueryDesc* query, int flags) {
  (next_hook != nullptr ? next_hook : standard_ExecutorStart)(query, flags);
  MemoryContext context = query->estate->es_query_cxt;
  auto* const statement =
      static_cast<Statement*>(MemoryContextAllocZero(context, sizeof(Statement)));
  statement->executor = query->estate;
  statement->plan = query->planstate;
  statement->role = GetUserId();
  statement->on_end.func = [](void* link) { dlist_delete(static_cast<dlist_node*>(link)); };
  statement->on_end.arg = &statement->link;
  dlist_push_head(&latest_first, &statement->link);
  MemoryContextRegisterResetCallback(context, &statement->on_end);
}

Statement* statement_owning(MemoryContext context) {
  dlist_iter iterator;
  dlist_foreach(iterator, &latest_first) {
    Statement* const statement = dlist_container(Statement, link, iterator.cur);
    if (statement->executor->es_query_cxt == context) return statement;
  }
  return nullptr;
}

// The executor runs an initplan again only when a parameter that it reads has changed. Outer rows
// and a recursive query's working table reach it as parameters that no initplan sets.
bool add_fixed_initplans(PlanState* node, void* state) {
  Bitmapset*& fixed = static_cast<Statement*>(state)->fixed;
  for (int index = 0; index < list_length(node->initPlan); ++index) {
    const SubPlanState* const initplan = list_nth_node(SubPlanState, node->initPlan, index);
    if (!bms_is_subset(initplan->planstate->plan->extParam, fixed)) continue;
    const List* const results = initplan->subplan->setParam;
    for (int result = 0; result < list_length(results); ++result)
      fixed = bms_add_member(fixed, list_nth_int(results, result));
  }
#if PG_VERSION_NUM >= 160000
  return planstate_tree_walker(node, add_fixed_initplans, state);
#else
  const auto untyped = reinterpret_cast<void (*)()>(add_fixed_initplans);
  return planstate_tree_walker(node, reinterpret_cast<bool (*)()>(untyped), state);
#endif
}

const Bitmapset* fixed_parameters(Statement& statement) {
  if (statement.is_examined) return statement.fixed;
  MemoryContext caller = MemoryContextSwitchTo(statement.executor->es_query_cxt);
  // A worker is handed these when it starts, and a rescan starts new workers.
  if (IsParallelWorker()) statement.fixed = bms_copy(statement.plan->plan->extParam);
  // An initplan comes after those that it reads, so one pass finds them all.
  add_fixed_initplans(statement.plan, &statement);
  statement.is_examined = true;
  MemoryContextSwitchTo(caller);
  return statement.fixed;
}

bool is_fixed_parameter(const Param* parameter, Statement* statement) {
  if (statement == nullptr) return false;
  // Even a cursor over PL/pgSQL variables has its own copy of them.
  if (parameter->paramkind == PARAM_EXTERN) return true;
  // An aggregate's functions are called with dummy parameters, numbered -1.
  return parameter->paramkind == PARAM_EXEC && parameter->paramid >= 0 &&
         bms_is_member(parameter->paramid, fixed_parameters(*statement));
}

bool is_fixed(Node* expression, MemoryContext site);

bool are_fixed(const List* expressions, MemoryContext site) {
  for (int index = 0; index < list_length(expressions); ++index) {
    if (!is_fixed(static_cast<Node*>(list_nth(expressions, index)), site)) return false;
  }
  return true;
}

bool is_immutable(Oid function) {
  return OidIsValid(function) && func_volatile(function) == PROVOLATILE_IMMUTABLE;
}

// An expression is fixed if the planner would have folded it, had its parameters been constants.
bool is_fixed(Node* expression, MemoryContext site) {
  check_stack_depth();
  expression = without_relabeling(expression);
  switch (nodeTag(expression)) {
    case T_Const:
      return true;
    case T_Param:
      return is_fixed_parameter(castNode(Param, expression), statement_owning(site));
    case T_ArrayExpr:
      return are_fixed(castNode(ArrayExpr, expression)->elements, site);
    case T_CoalesceExpr:
      return are_fixed(castNode(CoalesceExpr, expression)->args, site);
    case T_FuncExpr: {
      const FuncExpr* const call = castNode(FuncExpr, expression);
      return !call->funcretset && are_fixed(call->args, site) && is_immutable(call->funcid);
    }
    case T_OpExpr: {
      const OpExpr* const call = castNode(OpExpr, expression);
      return !call->opretset && are_fixed(call->args, site) && is_immutable(call->opfuncid);
    }
    default:
      return false;
  }
}

}  // namespace

void start_watching_statements() { next_hook = std::exchange(ExecutorStart_hook, start_statement); }

Oid role_of_statement(const FmgrInfo* call) {
  const Statement* const statement = statement_owning(call->fn_mcxt);
  return statement == nullptr ? InvalidOid : statement->role;
}

bool is_fixed_argument(FunctionCallInfo fcinfo, int index) {
  const List* const arguments = arguments_of(fcinfo->flinfo->fn_expr);
  return index < list_length(arguments) &&
         is_fixed(static_cast<Node*>(list_nth(arguments, index)), fcinfo->flinfo->fn_mcxt);
}

varlena* compute_once_if_fixed(FunctionCallInfo fcinfo, varlena* (*compute)(FunctionCallInfo)) {
  // fn_extra is null before the first row, and then the result or this mark.
  static char changeable;
  FmgrInfo* const site = fcinfo->flinfo;
  if (site == nullptr || site->fn_extra == &changeable) return compute(fcinfo);
  if (site->fn_extra != nullptr) return static_cast<varlena*>(site->fn_extra);
  varlena* const result = compute(fcinfo);
  site->fn_extra =
      are_fixed(arguments_of(site->fn_expr), site->fn_mcxt) && arguments_of(site->fn_expr) != NIL
          ? std::memcpy(MemoryContextAlloc(site->fn_mcxt, VARSIZE(result)), result, VARSIZE(result))
          : &changeable;
  return result;
}

}  // namespace ac::pg

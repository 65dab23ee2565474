// PostgreSQL evaluates a function once a row unless all its arguments are constants. Where they are
// the same for every row all the same, the call is moved to where it runs once:
//
//   ac_compile(ARRAY(SELECT ...)), ac_compile($1)   into a scalar subquery
//   ac_compile(k.words), k a subquery of one row    into a new column of k
//   the same, k a materialized CTE                  into a scalar subquery that reads k again
//
// Each result is a query that a user could have written, so where the arguments read an outer
// query's columns, the executor reruns the subquery when those change. Declining is always safe.
#include "pg/planner/planner.h"

extern "C" {
#include "access/htup_details.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteManip.h"
}

namespace ac::pg {
namespace {

template <class T>
Node* as_node(T* node) {
  return reinterpret_cast<Node*>(node);
}

template <class T>
T* copy_of(const T* node) {
  return static_cast<T*>(copyObjectImpl(node));
}

// Whether test(node) holds anywhere in the query or expression, subqueries included.
template <class Tree, class Test>
bool any_node(Tree* tree, Test test) {
  struct Walker {
    static bool visit(Node* node, void* state) {
      if (node == nullptr) return false;
      if (IsA(node, Query)) return query_tree_walker(castNode(Query, node), callback(), state, 0);
      return (*static_cast<Test*>(state))(node) || expression_tree_walker(node, callback(), state);
    }
#if PG_VERSION_NUM >= 160000
    static tree_walker_callback callback() { return visit; }
#else
    using Callback = bool (*)();
    static Callback callback() {
      return reinterpret_cast<Callback>(reinterpret_cast<void (*)()>(visit));
    }
#endif
  };
  return Walker::visit(as_node(tree), &test);
}

// The planner has already moved the select lists of UNION ALL out of the query.
template <class Test>
bool any_node_planned(const PlannerInfo* root, Test test) {
  return any_node(root->parse, test) || any_node(root->append_rel_list, test);
}

// What the arguments of a call are made of.
struct Inputs {
  bool has_sublink = false;
  int relation = 0;  // the one relation of this level whose columns they read

  // False for anything that might depend on where in the query it is evaluated.
  bool add(const void* expression) {
    if (expression == nullptr) return true;
    check_stack_depth();
    auto* const node = static_cast<Node*>(const_cast<void*>(expression));
    switch (nodeTag(node)) {
      case T_Const:
      case T_SQLValueFunction:
        return true;
      case T_Param:
        return castNode(Param, node)->paramkind == PARAM_EXTERN;
      case T_Var:
        return add_column(castNode(Var, node));
      case T_SubLink:
        has_sublink = true;
        return castNode(SubLink, node)->testexpr == nullptr && !contain_vars_of_level(node, 0) &&
               !contain_aggs_of_level(node, 0);
      case T_List:
        for (int i = 0; i < list_length(castNode(List, node)); ++i) {
          if (!add(list_nth(castNode(List, node), i))) return false;
        }
        return true;
      case T_FuncExpr:
        return !castNode(FuncExpr, node)->funcretset && add(castNode(FuncExpr, node)->args);
      case T_OpExpr:
        return !castNode(OpExpr, node)->opretset && add(castNode(OpExpr, node)->args);
      case T_ArrayExpr:
        return add(castNode(ArrayExpr, node)->elements);
      case T_CoalesceExpr:
        return add(castNode(CoalesceExpr, node)->args);
      case T_RelabelType:
        return add(castNode(RelabelType, node)->arg);
      case T_CoerceViaIO:
        return add(castNode(CoerceViaIO, node)->arg);
      case T_ArrayCoerceExpr:
        return add(castNode(ArrayCoerceExpr, node)->arg);
      default:
        return false;
    }
  }

  bool add_column(const Var* column) {
    if (column->varlevelsup > 0) return true;
    if (relation == 0) relation = static_cast<int>(column->varno);
    return relation == static_cast<int>(column->varno) && column->varattno > 0;
  }
};

// The relations of a FROM clause. The range table will not do: it keeps flattened subqueries.
struct Joined {
  explicit Joined(const Query* query) { add(query, as_node(query->jointree), false); }

  void add(const Query* query, Node* node, bool nullable) {
    if (node == nullptr) return;
    check_stack_depth();
    if (IsA(node, FromExpr)) {
      const List* const items = castNode(FromExpr, node)->fromlist;
      for (int i = 0; i < list_length(items); ++i)
        add(query, static_cast<Node*>(list_nth(items, i)), nullable);
    } else if (IsA(node, JoinExpr)) {
      const JoinType type = castNode(JoinExpr, node)->jointype;
      add(query, castNode(JoinExpr, node)->larg,
          nullable || type == JOIN_RIGHT || type == JOIN_FULL);
      add(query, castNode(JoinExpr, node)->rarg,
          nullable || type == JOIN_LEFT || type == JOIN_FULL);
    } else {
      const int relation = castNode(RangeTblRef, node)->rtindex;
      if (rt_fetch(relation, query->rtable)->rtekind != RTE_RESULT) ++count;
      if (!nullable) never_null = bms_add_member(never_null, relation);
    }
  }

  int count = 0;
  Bitmapset* never_null = nullptr;  // those that no outer join extends with NULLs
};

// Constants are also folded where no subquery can be planned: in index and constraint expressions,
// in estimates, and in PL/pgSQL's simple expressions, which have no FROM clause.
bool is_preprocessing_a_row_loop(const PlannerInfo* root) {
  return root != nullptr && root->parse != nullptr && root->processed_tlist == NIL &&
         root->simple_rel_array == nullptr && Joined(root->parse).count > 0;
}

// To try hashing an EXISTS, the planner folds its WHERE clause under the outer query's root, so the
// call at hand may not belong to root's query at all.
bool has_exists(const PlannerInfo* root) {
  return any_node_planned(root, [](Node* node) {
    return IsA(node, SubLink) && castNode(SubLink, node)->subLinkType == EXISTS_SUBLINK;
  });
}

// A CASE whose condition is the same for every row may be there to keep bad arguments from the
// call. A new column is computed regardless, and so is a subquery that parallel workers need.
bool may_be_guarded(PlannerInfo* root, Oid function, int relation) {
  const auto is_call = [function](Node* node) {
    return IsA(node, FuncExpr) && castNode(FuncExpr, node)->funcid == function;
  };
  const auto reads_rows = [&](Expr* expression) {
    return !bms_is_empty(bms_del_member(pull_varnos(root, as_node(expression)), relation));
  };
  return any_node_planned(root, [&](Node* node) {
    if (!IsA(node, CaseExpr) || !any_node(node, is_call)) return false;
    const CaseExpr* const choice = castNode(CaseExpr, node);
    for (int i = 0; i < list_length(choice->args); ++i) {
      if (!reads_rows(choice->arg) && !reads_rows(list_nth_node(CaseWhen, choice->args, i)->expr))
        return true;
    }
    return false;
  });
}

bool gives_one_row(const Query* query) {
  if (query == nullptr || query->commandType != CMD_SELECT || query->setOperations != nullptr ||
      query->hasTargetSRFs || query->groupClause != NIL || query->groupingSets != NIL) {
    return false;
  }
  return query->hasAggs || query->rtable == NIL ||
         (list_length(query->rtable) == 1 && gives_one_row(rt_fetch(1, query->rtable)->subquery));
}

const Query* definition_of(const Query* query, const RangeTblEntry* table) {
  if (table->rtekind == RTE_SUBQUERY) return table->lateral ? nullptr : table->subquery;
  if (table->rtekind != RTE_CTE || table->ctelevelsup != 0) return nullptr;
  for (int index = 0; index < list_length(query->cteList); ++index) {
    const CommonTableExpr* const cte = list_nth_node(CommonTableExpr, query->cteList, index);
    if (strcmp(cte->ctename, table->ctename) == 0) return castNode(Query, cte->ctequery);
  }
  return nullptr;
}

void add_column(Query* query, Node* expression) {
  const auto place = static_cast<AttrNumber>(list_length(query->targetList) + 1);
  query->targetList = lappend(
      query->targetList,
      makeTargetEntry(reinterpret_cast<Expr*>(expression), place, pstrdup("automaton"), false));
}

// SELECT call [FROM relation], as a subquery of `parent`. `relation` is 0 for none.
Query* select_from(const Query* parent, int relation, Node* call, bool keep_columns) {
  Query* const query = makeNode(Query);
  query->commandType = CMD_SELECT;
  query->canSetTag = true;
  query->hasSubLinks = checkExprHasSubLink(call);
  query->jointree = makeFromExpr(NIL, nullptr);
  IncrementVarSublevelsUp(call, 1, relation == 0 ? 0 : 1);
  if (relation != 0) {
    RangeTblEntry* const table = copy_of(rt_fetch(relation, parent->rtable));
#if PG_VERSION_NUM >= 160000
    // A view's permissions are listed in the parent, whose entry goes on checking them.
    table->relid = InvalidOid;
    table->perminfoindex = 0;
#endif
    query->rtable = lappend(NIL, table);
    IncrementVarSublevelsUp_rtable(query->rtable, 1, 0);
    ChangeVarNodes(call, relation, 1, 0);
    RangeTblRef* const reference = makeNode(RangeTblRef);
    reference->rtindex = 1;
    query->jointree->fromlist = lappend(NIL, reference);
    for (int index = 0; keep_columns && index < list_length(table->eref->colnames); ++index) {
      add_column(query, as_node(makeVarFromTargetEntry(
                            1, list_nth_node(TargetEntry, table->subquery->targetList, index))));
    }
  }
  add_column(query, call);
  return query;
}

Node* as_scalar_subquery(Query* parent, int relation, Node* call) {
  SubLink* const link = makeNode(SubLink);
  link->subLinkType = EXPR_SUBLINK;
  link->subselect = as_node(select_from(parent, relation, call, false));
  link->location = -1;
  parent->hasSubLinks = true;
  return as_node(link);
}

Node* as_new_column(const PlannerInfo* root, int relation, Node* call) {
  const Query* const parent = root->parse;
  const auto is_whole_row = [relation](Node* node) {
    return IsA(node, Var) && castNode(Var, node)->varattno == 0 &&
           static_cast<int>(castNode(Var, node)->varno) == relation;
  };
  RangeTblEntry* const table = rt_fetch(relation, parent->rtable);
  if (relation == parent->resultRelation || table->securityQuals != NIL ||
      any_node_planned(root, is_whole_row) ||
      list_length(table->eref->colnames) >= MaxTupleAttributeNumber)
    return nullptr;
  table->subquery = select_from(parent, relation, call, true);
  table->eref->colnames = lappend(table->eref->colnames, makeString(pstrdup("automaton")));
  return as_node(
      makeVarFromTargetEntry(relation, llast_node(TargetEntry, table->subquery->targetList)));
}

}  // namespace

Node* lift_compile(SupportRequestSimplify* request) {
  PlannerInfo* const root = request->root;
  if (!is_preprocessing_a_row_loop(root)) return nullptr;
  Query* const query = root->parse;
  Inputs inputs;
  // Grouping sets find their expressions again by equality, which two subqueries never have.
  if (query->groupingSets != NIL || !inputs.add(request->fcall->args) ||
      contain_volatile_functions(as_node(request->fcall)) ||
      may_be_guarded(root, request->fcall->funcid, inputs.relation)) {
    return nullptr;
  }
  // A call that holds a subquery belongs to a query that is ready to plan another.
  if ((inputs.relation != 0 || !inputs.has_sublink) && has_exists(root)) return nullptr;
  Node* const call = as_node(copy_of(request->fcall));
  if (inputs.relation == 0) return as_scalar_subquery(query, 0, call);

  // The subqueries made here join nothing, so a call is not lifted again from where it lands.
  const Joined joined(query);
  if (inputs.has_sublink || joined.count < 2 || !bms_is_member(inputs.relation, joined.never_null))
    return nullptr;
  const RangeTblEntry* const table = rt_fetch(inputs.relation, query->rtable);
  if (!gives_one_row(definition_of(query, table))) return nullptr;
  return table->rtekind == RTE_CTE ? as_scalar_subquery(query, inputs.relation, call)
                                   : as_new_column(root, inputs.relation, call);
}

}  // namespace ac::pg

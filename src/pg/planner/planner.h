// This folder answers the planner's support requests. It never rewrites a query: it only gives
// estimates, and conditions that an index can answer and that every matching row meets.
//
// support.cpp has the SQL entry points, and sends each request to one of the functions below.
// Estimates come from searching the column's statistics, if the automaton can be known while
// planning: it is a constant, or ac_list of a constant. A list may change before the plan runs, so
// only estimates are ever taken from it. Each function returns null to decline.
#pragma once

#include "core/automaton/automaton.h"
#include "pg/api.h"

extern "C" {
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
}

namespace ac::pg {

Node* estimate_compile_cost(SupportRequestCost* request);
Node* estimate_search_cost(SupportRequestCost* request);
Node* estimate_contains_selectivity(SupportRequestSelectivity* request);
Node* estimate_match_rows(SupportRequestRows* request);
Node* estimate_count_rows(SupportRequestRows* request);
Node* estimate_keyword_rows(SupportRequestRows* request);

// These give a condition for an ac_text_ops index, and for a pg_trgm GIN index.
List* probe_index_condition(SupportRequestIndexCondition* request);
List* trigram_index_condition(SupportRequestIndexCondition* request);
// These two tell the planner what the first of those conditions costs, and how many rows it gives.
Node* estimate_probes_cost(SupportRequestCost* request);
Node* stand_in_for_probes(SupportRequestSimplify* request);

// Keeps the planner from running a call of ac_list on its own.
Node* with_hidden_source(SupportRequestSimplify* request);

// Returns the automaton that `expression` is, if it is a constant. It lasts as long as the current
// memory context.
const Automaton* constant_automaton(Node* expression);
// Does the same, and also gives the present contents of a list.
const Automaton* automaton_for_estimates(PlannerInfo* root, Node* expression);

// Returns true if the SQL function is that C function of ours, whatever its name and schema.
bool is_implemented_by(Oid function, PGFunction implementation);

}  // namespace ac::pg

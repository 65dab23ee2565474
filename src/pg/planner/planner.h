// The answers to the planner's support requests. Each returns null to decline.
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

// A condition for a pg_trgm GIN index that every row passing ac_contains meets.
List* trigram_index_condition(SupportRequestIndexCondition* request);

// The automaton that `expression` is, if it is a constant. It lasts as long as the current memory
// context.
const Automaton* constant_automaton(Node* expression);

}  // namespace ac::pg

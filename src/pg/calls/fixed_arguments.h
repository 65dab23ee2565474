// An argument is fixed if it provably keeps one value for as long as its call site lives.
// Constants are fixed, and so are a statement's parameters, subqueries that read no outer row, and
// immutable functions of those. PostgreSQL evaluates all but constants again for every row.
#pragma once

#include "pg/api.h"

namespace ac::pg {

// _PG_init calls this. In a statement that started earlier, no parameter counts as fixed.
void start_watching_statements();

// Returns the role that started the statement which the call site is part of. That need not be the
// role that fetches from its cursor. Returns InvalidOid if the site is part of no one statement.
Oid role_of_statement(const FmgrInfo* call);

// Call this on a call site's first row only, since it may walk the statement's plan.
bool is_fixed_argument(FunctionCallInfo fcinfo, int index);

// Returns compute(fcinfo). If every argument is fixed, later rows get a copy of the first result,
// which is kept in the call's fn_extra.
varlena* compute_once_if_fixed(FunctionCallInfo fcinfo, varlena* (*compute)(FunctionCallInfo));

}  // namespace ac::pg

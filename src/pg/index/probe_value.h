// This folder is the GIN operator class ac_text_ops. core/index decides what is stored and what is
// asked; the code here only carries that to and from GIN.
//
// A query never names the class's operator. For ac_contains(body, automaton), the planner's support
// function (pg/planner/index_condition.cpp) adds the index condition
//
//   body @~ ANY (ac_index_probes(automaton, index))
//
// and keeps ac_contains as a filter. PostgreSQL calls ac_index_probes (probes.cpp) each time the
// scan starts, so a plan holds nothing of a list's contents, and the probes suit the index as it is
// then. It runs one index scan (operator_class.cpp) for each probe, and unites their rows.
//
// This file has the SQL type of a probe, ac_probe.
#pragma once

#include "core/index/formula.h"
#include "pg/api.h"

namespace ac::pg {

// A value holds the share of the rows that its probe is expected to give, and then the probe.
// This is for inside call_core().
Datum make_probe_value(index::Formula probe, double share);

// These two are for outside call_core(), and raise an error for a value that holds no probe.
index::Formula probe_in(Datum value);
double share_in(Datum value);

// Returns the type ac_probe, given any function of the extension. It is invalid before the
// extension has been updated to a version that has the type.
Oid probe_type_beside(Oid function);

}  // namespace ac::pg

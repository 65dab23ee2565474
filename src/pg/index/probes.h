// Plans the probes of one index, from its size and its column's statistics.
#pragma once

#include "core/index/probe_plan.h"
#include "pg/api.h"

namespace ac::pg {

// The arguments of ac_index_probes, counted from the last. One form of it has another before them.
enum class ProbesArgument : uint8_t { kCost = 1, kShare, kColumn, kIndex, kAutomaton };

class IndexedColumn {
 public:
  // Reads the size of a GIN index. `column` counts from 1. This is for outside call_core(), and
  // the object may be used for as long as the current memory context lasts.
  IndexedColumn(Oid index, int column);

  // This is for inside call_core().
  index::ProbePlan plan(Host& host, const Automaton& automaton);

 private:
  std::span<const std::string_view> sampled_documents() const;

  MemoryContext context_ = CurrentMemoryContext;
  index::IndexSize size_;
  Oid table_ = InvalidOid;
  // The statistics of an expression are kept under the index.
  Oid statistics_relation_ = InvalidOid;
  int16 statistics_column_ = 0;
  index::Sample* sample_ = nullptr;  // read when it is first needed
};

}  // namespace ac::pg

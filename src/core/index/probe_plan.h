// Chooses how to ask an index for the rows that an automaton may match.
//
// The rows wanted are those that any of the plan's probes (probe.h) gives. There are three methods,
// and the cheapest is taken:
//
//   lookups     Each probe looks up a few keywords' terms. One scan for a whole list would take
//               time quadratic in its length.
//   a walk      One probe tests every key of the index against one term of each keyword. It reads
//               GIN's pending list once, where lookups read it for each probe, so it suits a long
//               list. It is also the only way to find a term that is open at its start.
//   all rows    The one probe is kEveryRow.
//
// Lookups may go with a walk for the keywords that they cannot find.
#pragma once

#include <functional>
#include <optional>

#include "core/automaton/automaton.h"
#include "core/index/sample.h"

namespace ac::index {

// What the cost of a search depends on. Wrong figures make it slower, and never change its rows.
struct IndexSize {
  double rows = 0;
  double text_bytes = 0;
  double keys = 0;  // distinct ones
  // GIN keeps new rows in an unsorted list, which every scan reads through.
  double pending_pages = 0;
};

enum class Method : uint8_t { kLookups, kWalk };

class ProbePlan {
 public:
  // take_sample() is called only if the choice is worth its time. With `only`, which is for tests,
  // that method is used wherever it can be.
  ProbePlan(Host& host, const Automaton& automaton, const IndexSize& size,
            const std::function<Sample&()>& take_sample, std::optional<Method> only = std::nullopt);

  size_t size() const { return starts_.size(); }
  Formula operator[](size_t index) const { return formulas_.at(starts_[index]); }

  // These are estimates. The time is in nanoseconds, and leaves out the reading of the table.
  double share_of_rows() const { return share_; }
  double index_time() const { return index_time_; }
  bool beats_a_scan() const { return beats_a_scan_; }

 private:
  class Planner;

  FormulaWriter formulas_;
  Buffer<size_t> starts_;
  double share_ = 1;
  double index_time_ = 0;
  bool beats_a_scan_ = false;
};

}  // namespace ac::index

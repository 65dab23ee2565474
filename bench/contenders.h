// The two matchers behind one interface. Each row is scanned by a call of its own, as in a table.
#pragma once

#include <hs.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/match/search.h"

namespace bench {

using Lines = std::vector<std::string_view>;
// One pass over the rows. Returns what it counted, for comparing the two sides.
using Pass = std::function<uint64_t()>;

class Ours {
 public:
  explicit Ours(const Lines& keywords, const ac::Options& options = {});

  // Copies and opens the stored value, as a backend does.
  void load();
  size_t size() const { return value_.size(); }
  size_t peak_compile_memory() const { return peak_compile_memory_; }

  Pass count(const Lines& rows, ac::Mode mode = ac::Mode::kOverlapping,
             ac::ScanSettings settings = {}) const;
  // Visits each match, as Hyperscan's callback does, where count() adds up those at one start.
  Pass visit(const Lines& rows) const;
  Pass contains(const Lines& rows) const;

 private:
  std::string value_;
  std::string loaded_value_;
  std::unique_ptr<ac::Automaton> automaton_;
  size_t peak_compile_memory_ = 0;
};

class Hyperscan {
 public:
  Hyperscan(const Lines& keywords, bool caseless);

  size_t size() const;
  Pass count(const Lines& rows) const { return scan(rows, false); }
  Pass contains(const Lines& rows) const { return scan(rows, true); }

 private:
  Pass scan(const Lines& rows, bool stop_at_first) const;

  std::unique_ptr<hs_database_t, decltype(&hs_free_database)> database_{nullptr, &hs_free_database};
  std::unique_ptr<hs_scratch_t, decltype(&hs_free_scratch)> scratch_{nullptr, &hs_free_scratch};
};

}  // namespace bench

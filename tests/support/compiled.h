#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/match/automaton.h"
#include "core/scan/scanner.h"

namespace ac::test {

using Strings = std::vector<std::optional<std::string>>;

inline constexpr size_t kNoBudget = ~size_t{0};

Host& heap();

// The five text options, a bit each.
inline constexpr unsigned kOptionCombinations = 32;
Options options_from_bits(unsigned bits);

// Each kernel that this CPU has, and the failure-link scan alone.
const std::vector<ScanSettings>& all_engines();

std::string compile(const Strings& keywords, const Options& options = {},
                    const Strings& labels = {}, Host& host = heap());
// Makes the checksum right again after a change, as a forger would.
void reseal(std::string& value);

// A stored value, opened.
class Compiled {
 public:
  explicit Compiled(std::string value)
      : value_(std::move(value)), automaton_(heap(), value_, kNoBudget) {}

  const Automaton& operator*() const { return automaton_; }
  const Automaton* operator->() const { return &automaton_; }

 private:
  std::string value_;
  Automaton automaton_;
};

}  // namespace ac::test

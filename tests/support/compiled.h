#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/automaton/automaton.h"
#include "core/scan/scanner.h"

namespace ac::test {

using Strings = std::vector<std::optional<std::string>>;

inline constexpr size_t kNoBudget = ~size_t{0};

Host& heap();

// The five text options, a bit each.
inline constexpr unsigned kOptionCombinations = 32;
Options options_from_bits(unsigned bits);

// The defaults of ac_compile_words.
inline constexpr Options kWordOptions{.ignore_case = true,
                                      .whole_words = true,
                                      .normalize_unicode = true,
                                      .collapse_whitespace = true};

// Each kernel that this CPU has, and the failure-link scan alone.
const std::vector<ScanSettings>& all_engines();

// What ac_compile_words takes beside keywords, labels and options. The last two are empty, or have
// an element for each keyword.
struct Extras {
  bool wildcards = false;
  Strings exceptions = {};
  std::vector<int64_t> ids = {};
  std::vector<bool> case_sensitive = {};
  bool are_rules = false;
};

std::string compile_words(const Strings& keywords, const Extras& extras, const Options& options,
                          const Strings& labels = {}, Host& host = heap());
std::string compile_rules(const Strings& rules, Extras extras = {},
                          const Options& options = kWordOptions, const Strings& labels = {},
                          Host& host = heap());
std::string compile(const Strings& keywords, const Options& options = {},
                    const Strings& labels = {}, Host& host = heap());
// The value with tables in it, as that of a longer list has.
std::string with_stored_tables(std::string value);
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

#pragma once

#include <functional>

#include "core/compile/wildcard_check.h"
#include "core/format/envelope.h"
#include "core/format/list_writer.h"
#include "core/rules/parser.h"

namespace ac {

// Turns keywords into a stored value. The same input gives the same bytes on every CPU.
class Compiler {
 public:
  // Keywords that kept a trace of the Windows file they came from, and so would never match. Of
  // rules, only the first that has a keyword which looks like an operator. Of either, the first
  // that char_map cuts to a wildcard on one character.
  struct Warning {
    enum Cause : uint8_t { kByteOrderMark, kCarriageReturn, kOperator, kBareWildcard };
    uint32_t count = 0;
    // Of the first.
    int64_t id = 0;
    Cause cause = kByteOrderMark;
  };

  Compiler(Host& host, const Options& options, bool has_labels, size_t memory_budget,
           Syntax syntax = Syntax::kLiteral);

  // Optional. It spares a long list some copying, so one that is too long is refused sooner.
  void reserve(size_t bytes) { list_.reserve(bytes); }
  // Text is UTF-8, or any bytes from a SQL_ASCII database.
  void add(Field keyword, Field label = std::nullopt) { add_entry({keyword, label}); }
  void add_entry(const ListEntry& entry);
  void add_exception(std::string_view exception) { list_.add_exception(exception); }
  // Writes the value to the memory that `allocate` gives for its size.
  void finish(const std::function<uint8_t*(size_t)>& allocate);

  const Warning& warning() const { return warning_; }

 private:
  void look_for_windows_traces(std::string_view keyword, int64_t id);
  void look_for_bare_wildcard(std::string_view keyword, int64_t id);
  void read_rule(std::string_view rule, int64_t id);

  BudgetHost host_;
  Options options_;
  ListWriter list_;
  RuleParser parser_{host_};
  WildcardCheck wildcards_{host_, options_};
  Warning warning_;
};

}  // namespace ac

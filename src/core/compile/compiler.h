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
  // Describes the first entry that compiles but is probably a mistake.
  struct Warning {
    enum Cause : uint8_t {
      kByteOrderMark,   // It starts with one, left over from a Windows file.
      kCarriageReturn,  // It ends in one, for the same reason.
      kOperator,        // It is a rule with a keyword that looks like an operator.
      kBareWildcard,    // char_map leaves it a wildcard on one character.
    };
    // The number of such entries. Only those from Windows files are counted past the first.
    uint32_t count = 0;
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

#pragma once

#include <functional>

#include "core/format/envelope.h"
#include "core/format/keyword_list.h"

namespace ac {

// Turns keywords into a stored value. The same input gives the same bytes on every CPU.
class Compiler {
 public:
  // A keyword that kept a trace of the Windows file it came from, and so would never match.
  struct Suspect {
    enum Trace : uint8_t { kByteOrderMark, kCarriageReturn };
    KeywordId id;
    Trace trace;
  };

  Compiler(Host& host, const Options& options, bool has_labels, size_t memory_budget);

  // Text is UTF-8, or any bytes from a SQL_ASCII database.
  void add(Field keyword, Field label = std::nullopt);
  // Writes the value to the memory that `allocate` gives for its size.
  void finish(const std::function<uint8_t*(size_t)>& allocate);

  std::optional<Suspect> first_suspect() const { return suspect_; }

 private:
  void look_for_windows_traces(std::string_view keyword);

  BudgetHost host_;
  Options options_;
  Header header_;
  Bytes section_;
  std::optional<Suspect> suspect_;
};

}  // namespace ac

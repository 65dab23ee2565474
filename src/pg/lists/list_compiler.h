#pragma once

#include "pg/calls/compile.h"
#include "pg/lists/entries.h"

namespace ac::pg {

// Compiles entries with a list's kind and options, as ac_compile_with would.
class ListCompiler {
 public:
  enum class Ids : uint8_t { kPositions, kKeys };
  using Warnings = pg::Warnings;

  // Raises for a bad kind or option.
  explicit ListCompiler(const Definition& definition);

  varlena* compile(std::span<const Entry> entries, ArrayType* exceptions, Ids ids,
                   Warnings warnings) const;
  varlena* compile(const Contents& contents, Warnings warnings) const;

 private:
  CompileArguments options_;
  bool has_labels_;
  bool has_ids_;
  bool has_case_flags_;
};

}  // namespace ac::pg

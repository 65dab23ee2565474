#pragma once

#include "pg/lists/entries.h"

namespace ac::pg {

// Calls the extension's own compile function for a list's kind. The options' names and defaults are
// those of that function's arguments, so it needs to know none of them.
class ListCompiler {
 public:
  enum class Ids : uint8_t { kPositions, kKeys };
  // They are for whoever wrote the entry, and not for every search.
  enum class Warnings : uint8_t { kShown, kHidden };

  // Raises for a bad kind or option.
  explicit ListCompiler(const Definition& definition);

  varlena* compile(std::span<const Entry> entries, ArrayType* exceptions, Ids ids,
                   Warnings warnings) const;
  varlena* compile(const Contents& contents, Warnings warnings) const;

 private:
  struct Argument {
    const char* name;
    Oid type;
    NullableDatum value;
  };

  static Growing<Argument> arguments_of(const Installation& installation, const char* name,
                                        Oid& function);
  Argument* find(std::string_view name) const;
  void take_options(const Definition& definition, const Growing<Argument>& known);
  varlena* call(std::span<const NullableDatum> values) const;

  Oid function_ = InvalidOid;
  Growing<Argument> arguments_;
  bool has_labels_;
  bool has_ids_;
  bool has_case_flags_;
};

}  // namespace ac::pg

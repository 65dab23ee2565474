// What the functions that make an automaton are given. Text is in the database's encoding.
#pragma once

#include "core/format/keyword_list.h"
#include "pg/api.h"

extern "C" {
#include "utils/array.h"
#include "utils/jsonb.h"
}

namespace ac::pg {

// The elements of a one-dimensional array argument. NULL has none.
class Elements {
 public:
  Elements() = default;
  Elements(ArrayType* array, const char* name);
  Elements(FunctionCallInfo fcinfo, int index, const char* name);
  // Raises unless the array is NULL or has an element for each keyword.
  Elements(FunctionCallInfo fcinfo, int index, const char* name, const Elements& keywords);

  bool exist() const { return iterator_ != nullptr; }
  int count() const { return count_; }
  // Estimates the bytes that the elements take in an automaton, which has shorter length fields.
  size_t packed_size() const { return data_size_ - std::min(data_size_, size_t{3} * count_); }

  // These two never raise, so they may be called inside call_core().
  std::optional<Datum> next();
  Field next_text();

 private:
  const char* name_ = nullptr;
  ArrayIterator iterator_ = nullptr;
  int count_ = 0;
  size_t data_size_ = 0;
};

struct CompileArguments {
  Elements keywords;
  Elements labels;
  Elements ids;
  Elements exceptions;
  Elements case_sensitive;
  // More exceptions may come among JSON options. Each is ended by a zero byte.
  std::string_view exceptions_in_options;
  Syntax syntax = Syntax::kLiteral;
  Options options;
};

// Reads the six arguments from ignore_case to word_chars.
Options option_arguments(FunctionCallInfo fcinfo, int first);
// Reads those and the options after them. The functions of release 0.2.0 end at locale.
Options word_option_arguments(FunctionCallInfo fcinfo, int first);

// Converts a JSON object to the form of Options::char_map.
std::string_view char_map_of(Jsonb* map);

// Raises 22023. `what` is the argument that gave a list of rules such flags.
[[noreturn]] void refuse_case_flags_for_rules(const char* what);

}  // namespace ac::pg

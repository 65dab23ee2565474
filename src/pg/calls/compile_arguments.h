// What the functions that make an automaton are given. Text is in the database's encoding.
#pragma once

#include "core/format/keyword_list.h"
#include "pg/api.h"

extern "C" {
#include "utils/array.h"
}

namespace ac::pg {

// The elements of a one-dimensional array argument. NULL has none.
class Elements {
 public:
  Elements() = default;
  Elements(FunctionCallInfo fcinfo, int index, const char* name);
  // Of an array that has an element for each keyword, unless it is NULL.
  Elements(FunctionCallInfo fcinfo, int index, const char* name, const Elements& keywords);

  bool exist() const { return iterator_ != nullptr; }
  int count() const { return count_; }
  // About what an array of text takes with one byte, not four, for the length of each.
  size_t packed_size() const { return data_size_ - std::min(data_size_, size_t{3} * count_); }

  // Neither raises.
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
  Syntax syntax = Syntax::kLiteral;
  Options options;
};

// The six arguments from ignore_case to word_chars.
Options option_arguments(FunctionCallInfo fcinfo, int first);
// Those, then word_joiners, char_map and locale; then plurals, suffixes and disguises, which
// the functions of release 0.2.0 lack.
Options word_option_arguments(FunctionCallInfo fcinfo, int first);

}  // namespace ac::pg

// Rows for SQL functions to return.
#pragma once

#include <array>
#include <span>

#include "core/format/keyword_list.h"
#include "pg/api.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace ac::pg {

// The function's OUT parameters.
TupleDesc result_row_type(FunctionCallInfo fcinfo);

// The values of one row, added column by column inside call_core().
class Row {
 public:
  Row& add(Datum value);
  Row& add_integer(size_t value) { return add(Int32GetDatum(static_cast<int32>(value))); }
  // In the database's encoding.
  Row& add_text(Field text);
  // As an automaton stores it.
  Row& add_stored_text(Field text);

  Datum to_record(TupleDesc type);

 private:
  friend class RowSet;
  static constexpr size_t kMostColumns = 6;

  void require_columns_of(TupleDesc type) const;

  std::array<Datum, kMostColumns> values_;
  std::array<bool, kMostColumns> nulls_{};
  std::array<bool, kMostColumns> allocated_{};
  int size_ = 0;
};

// The result of a set-returning function. Materialize mode spills to disk past work_mem, and
// leaves fn_extra to the function.
class RowSet {
 public:
  // Outside call_core(). The set is empty until something is added.
  explicit RowSet(FunctionCallInfo fcinfo);

  // Inside call_core(). Frees the row's text.
  void add(TupleDesc type, Row& row);

 private:
  ReturnSetInfo* result_;
};

}  // namespace ac::pg

// Rows and arrays for SQL functions to return.
#pragma once

#include <array>
#include <span>

#include "core/format/keyword_list.h"
#include "pg/bridge.h"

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
  static constexpr size_t kMostColumns = 8;

  void require_columns_of(TupleDesc type) const;

  std::array<Datum, kMostColumns> values_;
  std::array<bool, kMostColumns> nulls_{};
  std::array<bool, kMostColumns> allocated_{};
  int size_ = 0;
  size_t text_bytes_ = 0;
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

// An array of int4 or text, inside call_core(). Unlike construct_array() it can be cancelled, and
// needs no copy of each element.
class ArrayResult {
 public:
  explicit ArrayResult(Oid element_type);

  void add_integer(uint32_t value);
  // In the database's encoding.
  void add_text(std::string_view text);
  Datum finish();

 private:
  uint8_t* add_element(size_t size);

  ContextHost host_;
  Bytes bytes_;
  Oid element_type_;
  int count_ = 0;
};

}  // namespace ac::pg

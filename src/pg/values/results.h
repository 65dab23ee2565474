// Rows and arrays for SQL functions to return.
#pragma once

#include "pg/values/row.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace ac::pg {

// Returns the row type of the function's OUT parameters.
TupleDesc result_row_type(FunctionCallInfo fcinfo);

// The result of a set-returning function. Materialize mode spills to disk past work_mem, and
// leaves fn_extra to the function.
class RowSet {
 public:
  // Construct it outside call_core(). The set is empty until something is added.
  explicit RowSet(FunctionCallInfo fcinfo);

  // Call these inside call_core(). The first frees the row's text.
  void add(TupleDesc type, const Row& row);
  void add(HeapTuple tuple);

 private:
  Tuplestorestate* tuples();

  ReturnSetInfo* result_;
};

// An array of int4 or text, inside call_core(). Unlike construct_array() it can be cancelled, and
// needs no copy of each element.
class ArrayResult {
 public:
  explicit ArrayResult(Oid element_type);

  void add_integer(uint32_t value);
  // Takes text in the database's encoding.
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

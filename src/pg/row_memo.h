#pragma once

#include "pg/row.h"

namespace ac::pg {

// The tuples that one call site formed lately. Over a table, ac_count returns the same few rows
// again and again, and copying a tuple costs a fifth of forming it. Rows are recognised by their
// contents alone, so the automaton may change. They must hold nothing but integers and text.
class RowMemo {
 public:
  explicit RowMemo(MemoryContext context) : context_(context) {}

  // False for the first rows, so that a short statement sets nothing up.
  bool takes(const Row& row) {
    return FLOAT8PASSBYVAL && !row.has_long_text() && ++rows_seen_ > kRowsBeforeUse;
  }

  // Inside call_postgres(). Valid until the next call.
  HeapTuple tuple_of(TupleDesc type, const Row& row);

 private:
  static constexpr uint64_t kRowsBeforeUse = 1000;

  struct Entry {
    HeapTuple tuple;
    Row row;
  };

  MemoryContext context_;
  uint64_t rows_seen_ = 0;
  Entry** slots_ = nullptr;
};

}  // namespace ac::pg

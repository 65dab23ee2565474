#pragma once

#include "core/format/keyword_list.h"
#include "pg/bridge.h"

extern "C" {
#include "access/htup.h"
#include "access/tupdesc.h"
}

namespace ac::pg {

// Left to PostgreSQL, a result that is too large would be an internal error about an allocation.
void require_allocatable(size_t size);

// The values of one row, added column by column inside call_core().
class Row {
 public:
  static constexpr size_t kMostColumns = 8;

  // The values in the form that PostgreSQL takes. They point into the row.
  struct Columns {
    std::array<Datum, kMostColumns> values;
    std::array<bool, kMostColumns> nulls;
  };

  Row& add(Datum value) { return add(Kind::kValue, value); }
  Row& add_integer(size_t value) { return add(Int32GetDatum(static_cast<int32>(value))); }
  // Takes text in the database's encoding.
  Row& add_text(Field text);
  // Takes text as an automaton stores it, and converts it.
  Row& add_stored_text(Field text);

  Datum to_record(TupleDesc type) const;

  // Call these two inside call_postgres().
  Columns columns(TupleDesc type) const;
  void free_long_texts() const;

  bool has_long_text() const { return long_bytes_ > 0; }

 private:
  enum class Kind : uint8_t { kValue, kNull, kShortText, kLongText };
  // Most texts are a word or two, and are kept in the row rather than allocated.
  static constexpr size_t kShortCapacity = VARATT_SHORT_MAX;

  Row& add(Kind kind, Datum value) {
    kinds_[size_] = kind;
    values_[size_++] = value;
    return *this;
  }

  std::array<Datum, kMostColumns> values_;  // of a short text, where it starts in `short_texts_`
  std::array<Kind, kMostColumns> kinds_;
  std::array<char, kShortCapacity> short_texts_;
  int size_ = 0;
  size_t short_bytes_ = 0;
  size_t long_bytes_ = 0;
};

}  // namespace ac::pg

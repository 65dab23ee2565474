#include "pg/values/row.h"

#include "core/base/error.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
}

namespace ac::pg {
namespace {

// Generous for a tuple's header, integers, padding and short texts.
constexpr size_t kRowOverhead = 512;

}  // namespace

void require_allocatable(size_t size) {
  if (size > MaxAllocSize) {
    throw Error(Fault::kTooLarge, "result would take at least %zu bytes, over the limit of %zu",
                size, MaxAllocSize);
  }
}

Row& Row::add_text(Field text) {
  if (!text) return add(Kind::kNull, 0);
  const size_t start = short_bytes_;
  if (VARHDRSZ_SHORT + text->size() <= kShortCapacity - start) {
    short_bytes_ += VARHDRSZ_SHORT + text->size();
    SET_VARSIZE_SHORT(short_texts_.data() + start, short_bytes_ - start);
    text->copy(short_texts_.data() + start + VARHDRSZ_SHORT, text->size());
    return add(Kind::kShortText, start);
  }
  long_bytes_ += VARHDRSZ + text->size();
  require_allocatable(kRowOverhead + long_bytes_);
  return add(Kind::kLongText, PointerGetDatum(make_varlena(*text)));
}

Row& Row::add_stored_text(Field text) {
  return add_text(text ? Field(server_charset().encode(*text)) : text);
}

Datum Row::to_record(TupleDesc type) const {
  return call_postgres([&] {
    Columns row = columns(type);
    return HeapTupleGetDatum(heap_form_tuple(type, row.values.data(), row.nulls.data()));
  });
}

Row::Columns Row::columns(TupleDesc type) const {
  if (type->natts != size_)
    elog(ERROR, "function is declared with %d columns, not %d", type->natts, size_);
  Columns row;
  for (int column = 0; column < size_; ++column) {
    row.nulls[column] = kinds_[column] == Kind::kNull;
    row.values[column] = kinds_[column] == Kind::kShortText
                             ? PointerGetDatum(short_texts_.data() + values_[column])
                             : values_[column];
  }
  return row;
}

void Row::free_long_texts() const {
  if (!has_long_text()) return;
  for (int column = 0; column < size_; ++column) {
    if (kinds_[column] == Kind::kLongText) pfree(DatumGetPointer(values_[column]));
  }
}

}  // namespace ac::pg

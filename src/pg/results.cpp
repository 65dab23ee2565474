#include "pg/results.h"

#include "core/base/error.h"
#include "pg/server_charset.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/array.h"
#include "utils/tuplestore.h"
}

namespace ac::pg {
namespace {

// Generous for a tuple's header, integers and padding.
constexpr size_t kRowOverhead = 256;

// Left to PostgreSQL, this would be an internal error about an allocation.
void require_allocatable(size_t size) {
  if (size > MaxAllocSize) {
    throw Error(Fault::kTooLarge, "result would take at least %zu bytes, over the limit of %zu",
                size, MaxAllocSize);
  }
}

// Most rows match nothing. Like a constant's value, theirs is shared, so that they allocate nothing
// and leave the executor no memory context to reset.
Datum empty_array(Oid element_type) {
  alignas(MAXIMUM_ALIGNOF) static std::array<ArrayType, 2> arrays{
      {{0, 0, 0, TEXTOID}, {0, 0, 0, INT4OID}}};
  ArrayType* const array = &arrays[element_type == TEXTOID ? 0 : 1];
  SET_VARSIZE(array, sizeof(ArrayType));
  return PointerGetDatum(array);
}

}  // namespace

TupleDesc result_row_type(FunctionCallInfo fcinfo) {
  TupleDesc type = nullptr;
  if (get_call_result_type(fcinfo, nullptr, &type) != TYPEFUNC_COMPOSITE)
    elog(ERROR, "return type must be a row type");
  return BlessTupleDesc(type);
}

Row& Row::add(Datum value) {
  values_[size_++] = value;
  return *this;
}

Row& Row::add_text(Field text) {
  text_bytes_ += text.value_or("").size();
  require_allocatable(kRowOverhead + text_bytes_);
  nulls_[size_] = !text;
  allocated_[size_] = text.has_value();
  return add(PointerGetDatum(text ? make_varlena(*text) : nullptr));
}

Row& Row::add_stored_text(Field text) {
  return add_text(text ? Field(server_charset().encode(*text)) : text);
}

void Row::require_columns_of(TupleDesc type) const {
  if (type->natts != size_)
    elog(ERROR, "function is declared with %d columns, not %d", type->natts, size_);
}

Datum Row::to_record(TupleDesc type) {
  return call_postgres([&] {
    require_columns_of(type);
    return HeapTupleGetDatum(heap_form_tuple(type, values_.data(), nulls_.data()));
  });
}

RowSet::RowSet(FunctionCallInfo fcinfo)
    : result_(reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo)) {
  if (result_ == nullptr || !IsA(result_, ReturnSetInfo) ||
      (result_->allowedModes & SFRM_Materialize) == 0) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("set-valued function called in context that cannot accept a set"));
  }
  // setDesc stays null: the executor knows the OUT parameters, and would free a copy on each call.
  result_->returnMode = SFRM_Materialize;
  result_->setResult = nullptr;
}

void RowSet::add(TupleDesc type, Row& row) {
  call_postgres([&] {
    if (result_->setResult == nullptr) {
      row.require_columns_of(type);
      MemoryContext caller = MemoryContextSwitchTo(result_->econtext->ecxt_per_query_memory);
      result_->setResult = tuplestore_begin_heap(
          (result_->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
      MemoryContextSwitchTo(caller);
    }
    tuplestore_putvalues(result_->setResult, type, row.values_.data(), row.nulls_.data());
    for (int column = 0; column < row.size_; ++column) {
      if (row.allocated_[column]) pfree(DatumGetPointer(row.values_[column]));
    }
    CHECK_FOR_INTERRUPTS();
  });
}

ArrayResult::ArrayResult(Oid element_type)
    : host_(CurrentMemoryContext), bytes_(host_), element_type_(element_type) {}

// Both types are aligned as integers are. Equal arrays must have equal padding.
uint8_t* ArrayResult::add_element(size_t size) {
  host_.pace(16);
  if (count_ == 0) {
    constexpr size_t kUsualSize = 256;
    bytes_.reserve(kUsualSize);
    bytes_.resize(ARR_OVERHEAD_NONULLS(1));
  }
  const size_t start = bytes_.size();
  require_allocatable(start + INTALIGN(size));
  bytes_.resize(start + INTALIGN(size));
  store(bytes_.end() - sizeof(int32), int32{0});
  ++count_;
  return bytes_.data() + start;
}

void ArrayResult::add_integer(uint32_t value) { store(add_element(sizeof value), value); }

void ArrayResult::add_text(std::string_view text) {
  uint8_t* const element = add_element(VARHDRSZ + text.size());
  SET_VARSIZE(element, VARHDRSZ + text.size());
  paced_copy(host_, bytes_of(text), text.size(), element + VARHDRSZ);
}

Datum ArrayResult::finish() {
  if (count_ == 0) return empty_array(element_type_);
  const size_t size = bytes_.size();
  auto* const array = reinterpret_cast<ArrayType*>(bytes_.disown());
  *array = {0, 1, 0, element_type_};
  SET_VARSIZE(array, size);
  ARR_DIMS(array)[0] = count_;
  ARR_LBOUND(array)[0] = 1;
  return PointerGetDatum(array);
}

}  // namespace ac::pg

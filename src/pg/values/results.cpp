#include "pg/values/results.h"

extern "C" {
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/array.h"
#include "utils/tuplestore.h"
}

namespace ac::pg {
namespace {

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

Tuplestorestate* RowSet::tuples() {
  if (result_->setResult == nullptr) {
    MemoryContext caller = MemoryContextSwitchTo(result_->econtext->ecxt_per_query_memory);
    result_->setResult = tuplestore_begin_heap(
        (result_->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
    MemoryContextSwitchTo(caller);
  }
  return result_->setResult;
}

void RowSet::add(TupleDesc type, const Row& row) {
  call_postgres([&] {
    Row::Columns columns = row.columns(type);
    tuplestore_putvalues(tuples(), type, columns.values.data(), columns.nulls.data());
    row.free_long_texts();
    CHECK_FOR_INTERRUPTS();
  });
}

void RowSet::add(HeapTuple tuple) {
  call_postgres([&] {
    tuplestore_puttuple(tuples(), tuple);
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

#include "pg/results.h"

#include "pg/bridge.h"
#include "pg/server_charset.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/tuplestore.h"
}

namespace ac::pg {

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

}  // namespace ac::pg

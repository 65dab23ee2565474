#include "pg/row_memo.h"

extern "C" {
#include "access/htup_details.h"
}

namespace ac::pg {
namespace {

// With every slot in use, the memo holds 1 to 2 MB.
constexpr int kSlotBits = 11;

}  // namespace

// A call site may outlive an error here, so nothing changes until what may fail is done.
HeapTuple RowMemo::tuple_of(TupleDesc type, const Row& row) {
  if (slots_ == nullptr)
    slots_ = static_cast<Entry**>(MemoryContextAllocZero(context_, sizeof(void*) << kSlotBits));
  Entry*& entry = slots_[row.hash() >> (64 - kSlotBits)];
  if (entry == nullptr) entry = new (MemoryContextAlloc(context_, sizeof(Entry))) Entry{};
  if (entry->tuple != nullptr && entry->row.is_same(row)) return entry->tuple;

  Row::Columns columns = row.columns(type);
  MemoryContext caller = MemoryContextSwitchTo(context_);
  HeapTuple tuple = heap_form_tuple(type, columns.values.data(), columns.nulls.data());
  MemoryContextSwitchTo(caller);
  if (entry->tuple != nullptr) heap_freetuple(entry->tuple);
  *entry = {tuple, row};
  return tuple;
}

}  // namespace ac::pg

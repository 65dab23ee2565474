#include "pg/values/row_memo.h"

extern "C" {
#include "access/htup_details.h"
}

namespace ac::pg {
namespace {

constexpr uint64_t kRowsBeforeUse = 1000;

}  // namespace

// A call site may outlive an error here, so nothing changes until what may fail is done.
HeapTuple RowMemo::remember(const Key& key, TupleDesc type, const Row& row) {
  if (row.has_long_text() || ++rows_seen_ <= kRowsBeforeUse) return nullptr;
  return call_postgres([&] {
    if (slots_ == nullptr)
      slots_ = static_cast<Slot*>(MemoryContextAllocZero(context_, sizeof(Slot) << kSlotBits));
    Row::Columns columns = row.columns(type);
    MemoryContext caller = MemoryContextSwitchTo(context_);
    HeapTuple tuple = heap_form_tuple(type, columns.values.data(), columns.nulls.data());
    MemoryContextSwitchTo(caller);
    Slot& slot = slots_[index_of(key)];
    if (slot.tuple != nullptr) heap_freetuple(slot.tuple);
    slot = {key, tuple};
    return tuple;
  });
}

}  // namespace ac::pg

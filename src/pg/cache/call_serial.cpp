#include "pg/cache/call_serial.h"

extern "C" {
#include "lib/ilist.h"
}

namespace ac::pg {
namespace {

// Goes with its plan's memory, since another plan can then have a node at the same address.
struct NumberedCall {
  const void* call;
  uint64 serial;
  dlist_node link;
  MemoryContextCallback on_reset;
};

dlist_head latest_first = DLIST_STATIC_INIT(latest_first);

}  // namespace

uint64 new_call_serial() {
  static uint64 count = 0;
  return ++count;
}

uint64 serial_of_call(void* call) {
  dlist_iter iterator;
  dlist_foreach(iterator, &latest_first) {
    NumberedCall* const known = dlist_container(NumberedCall, link, iterator.cur);
    if (known->call != call) continue;
    dlist_move_head(&latest_first, &known->link);
    return known->serial;
  }
  MemoryContext context = GetMemoryChunkContext(call);
  auto* const added =
      static_cast<NumberedCall*>(MemoryContextAllocZero(context, sizeof(NumberedCall)));
  added->call = call;
  added->serial = new_call_serial();
  added->on_reset.func = [](void* link) { dlist_delete(static_cast<dlist_node*>(link)); };
  added->on_reset.arg = &added->link;
  MemoryContextRegisterResetCallback(context, &added->on_reset);
  dlist_push_head(&latest_first, &added->link);
  return added->serial;
}

}  // namespace ac::pg

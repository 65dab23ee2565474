#include "pg/cache/fingerprint.h"

extern "C" {
#include "access/detoast.h"
#include "access/xact.h"
#include "nodes/primnodes.h"
}

namespace ac::pg {
namespace {

uint64 epoch = 1;
TimestampTz epoch_statement = 0;

// Gives each memory context a unique number. The number is kept in a reset callback, so a context
// that has been reset gets a new one.
uint64 number_of(MemoryContext context) {
  static uint64 count = 0;
  static constexpr MemoryContextCallbackFunction kMark = [](void* /*number*/) {};
  struct Number {
    MemoryContextCallback mark;
    uint64 value;
  };
  for (const MemoryContextCallback* mark = context->reset_cbs; mark != nullptr; mark = mark->next) {
    if (mark->func == kMark) return static_cast<Number*>(mark->arg)->value;
  }
  auto* const number = static_cast<Number*>(MemoryContextAlloc(context, sizeof(Number)));
  *number = {{kMark, number, nullptr}, ++count};
  MemoryContextRegisterResetCallback(context, &number->mark);
  return count;
}

}  // namespace

uint64 current_epoch() {
  const TimestampTz statement = GetCurrentStatementStartTimestamp();
  if (statement != epoch_statement) ++epoch;
  epoch_statement = statement;
  return epoch;
}

void start_counting_epochs() {
  RegisterXactCallback([](XactEvent /*event*/, void* /*argument*/) { ++epoch; }, nullptr);
}

ValueKey claimed_key(const varlena* value) {
  ValueKey key{};
  if (VARATT_IS_COMPRESSED(value)) {
    varlena* const start = detoast_attr_slice(const_cast<varlena*>(value), 0, sizeof key);
    contents_of(start).copy(key.data(), key.size());
    pfree(start);
  } else {
    contents_of(value).copy(key.data(), key.size());
  }
  return key;
}

Origin Origin::of(void* chunk, bool is_node) {
  const uint64 context = number_of(GetMemoryChunkContext(chunk));
  // The constants of one plan never reuse an address, so they can share one origin.
  if (is_node && IsA(chunk, Const)) return {context, 0};
  // An aggregate's functions are called with dummy parameters, numbered -1. The low bit is set so
  // that the number cannot equal a chunk's address.
  if (const auto* const parameter = static_cast<Param*>(chunk);
      is_node && IsA(chunk, Param) && parameter->paramid >= 0) {
    return {context, static_cast<uint64>(parameter->paramid) << 8 | parameter->paramkind << 1 | 1};
  }
  return {context, reinterpret_cast<uintptr_t>(chunk)};
}

Sighting Sighting::of(const varlena* value, Origin origin) {
  const auto size = static_cast<uint32>(VARSIZE(value));
  Sighting sighting{current_epoch(), value, origin, GetUserId(), size, claimed_key(value), {}};
  // The samples lie closer together towards the start, where the keywords are.
  size_t distance = size - VARHDRSZ - sizeof(Header) - sizeof(uint64);
  for (uint64& sample : sighting.samples) {
    sample = load<uint64>(VARDATA(value) + sizeof(Header) + distance);
    distance /= 2;
  }
  return sighting;
}

}  // namespace ac::pg

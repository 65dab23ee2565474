#include "pg/cache/fingerprint.h"

#include "core/format/envelope.h"

extern "C" {
#include "access/detoast.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
}

namespace ac::pg {
namespace {

// Comparing this much costs a fraction of searching a short row.
constexpr size_t kLargestWhole = 4096;
constexpr int32 kToastStartSize = 256;

uint64 epoch = 1;
TimestampTz epoch_statement = 0;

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

Fingerprint Fingerprint::of(const varlena* value) {
  if (VARATT_IS_EXTERNAL_INDIRECT(value)) {
    varatt_indirect indirect;
    VARATT_EXTERNAL_GET_POINTER(indirect, value);
    value = indirect.pointer;
  }
  const std::string_view bytes(reinterpret_cast<const char*>(value), VARSIZE_ANY(value));
  if (VARATT_IS_EXTERNAL_ONDISK(value)) return {Kind::kToastPointer, nullptr, bytes};
  if (bytes.size() <= kLargestWhole) return {Kind::kWhole, nullptr, bytes};
  // The first bytes of an lz4 value need not hold any of its header.
  if (VARATT_IS_COMPRESSED(value)) {
    return {Kind::kStart, value,
            contents_of(detoast_attr_slice(const_cast<varlena*>(value), 0, sizeof(Header)))};
  }
  return {Kind::kStart, value, contents_of(value).substr(0, sizeof(Header))};
}

uint64 Fingerprint::hash() const {
  const std::string_view telling =
      kind == Kind::kArguments ? bytes : bytes.substr(0, 2 * sizeof(Header));
  return std::hash<std::string_view>()(telling) ^ std::hash<const void*>()(address);
}

std::string_view toast_start(const Fingerprint& pointer) {
  varatt_external external;
  VARATT_EXTERNAL_GET_POINTER(external, pointer.bytes.data());
  const int32 stored_size = VARATT_EXTERNAL_GET_EXTSIZE(external);
  const auto fetch = [&](int32 wanted) {
    const int32 size = std::min(stored_size, wanted);
    auto* const start = static_cast<varlena*>(palloc(VARHDRSZ + size));
    SET_VARSIZE(start, VARHDRSZ + size);
    Relation toast = table_open(external.va_toastrelid, AccessShareLock);
    table_relation_fetch_toast_slice(toast, external.va_valueid, stored_size, 0, size, start);
    table_close(toast, AccessShareLock);
    return contents_of(start);
  };
  // Before bytes that it could not compress, lz4 writes a 0xFF for each 255 of them.
  const std::string_view start = fetch(kToastStartSize);
  if (std::count(start.begin(), start.end(), '\xFF') <= kToastStartSize / 4) return start;
  return fetch(kToastStartSize + stored_size / 255);
}

}  // namespace ac::pg

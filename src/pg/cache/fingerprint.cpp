#include "pg/cache/fingerprint.h"

extern "C" {
#include "access/detoast.h"
#include "access/xact.h"
}

namespace ac::pg {
namespace {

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
  return {VARATT_IS_EXTERNAL_ONDISK(value) ? Kind::kToastPointer : Kind::kWhole,
          {reinterpret_cast<const char*>(value), VARSIZE_ANY(value)}};
}

// A value's checksum is near its start, even when it is compressed.
uint64 Fingerprint::hash() const {
  return std::hash<std::string_view>()(bytes.substr(0, 2 * sizeof(Header)));
}

Sighting Sighting::of(const varlena* value, uint64 call) {
  Sighting sighting{value, call, GetUserId(), static_cast<uint32>(VARSIZE(value)), {}, {}};
  if (VARATT_IS_COMPRESSED(value)) {
    // The first bytes of an lz4 value need not hold any of its header.
    varlena* const start = detoast_attr_slice(const_cast<varlena*>(value), 0, sizeof(Header));
    contents_of(start).copy(sighting.header.data(), sizeof(Header));
    pfree(start);
  } else {
    std::memcpy(sighting.header.data(), VARDATA(value), sizeof(Header));
  }
  // Closer together towards the start, where the keywords are.
  size_t distance = sighting.size - VARHDRSZ - sizeof(Header) - sizeof(uint64);
  for (uint64& sample : sighting.samples) {
    sample = load<uint64>(VARDATA(value) + sizeof(Header) + distance);
    distance /= 2;
  }
  return sighting;
}

}  // namespace ac::pg

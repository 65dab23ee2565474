// The SQL functions that describe the caches.
#include "pg/cache/store.h"
#include "pg/sharing/registry.h"
#include "pg/values/results.h"

namespace ac::pg {

AC_SQL_FUNCTION(ac_cache_stats) {
  // cache_size may have been lowered since the last eviction.
  evict_to_fit();
  const CacheStats stats = cache_stats;
  TupleDesc row_type = result_row_type(fcinfo);
  Row row;
  for (const int64 value : {stats.entries, stats.bytes, stats.hits, stats.loads, stats.evictions}) {
    row.add(Int64GetDatum(value));
  }
  return call_core([&] { return row.to_record(row_type); });
}

AC_SQL_FUNCTION(ac_shared_automata) {
  RowSet rows(fcinfo);
  TupleDesc row_type = result_row_type(fcinfo);
  const std::span<const registry::Listing> listings = registry::list();
  call_core([&] {
    for (const registry::Listing& listing : listings) {
      Row row;
      row.add(Int64GetDatum(listing.keywords))
          .add(Int64GetDatum(listing.bytes))
          .add(BoolGetDatum(listing.rebuilt))
          .add(Int64GetDatum(listing.backends))
          .add(Int64GetDatum(listing.hits));
      rows.add(row_type, row);
    }
  });
  PG_RETURN_VOID();
}

}  // namespace ac::pg

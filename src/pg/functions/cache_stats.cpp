// The SQL functions that describe the caches.
#include "pg/cache/store.h"
#include "pg/sharing/registry.h"
#include "pg/values/results.h"

namespace ac::pg {

AC_SQL_FUNCTION(ac_cache_stats) {
  const CacheStats stats = cache_stats();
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
  if (!registry::open()) PG_RETURN_VOID();
  give_way_in_shared_memory();
  std::array<registry::Listing, registry::kMostSlots> listings;
  const size_t count = registry::list(listings);
  call_core([&] {
    for (const registry::Listing& listing : std::span(listings).first(count)) {
      Row row;
      row.add(Int64GetDatum(listing.contents.keywords))
          .add(Int64GetDatum(listing.contents.bytes))
          .add(BoolGetDatum(listing.contents.rebuilt))
          .add(Int64GetDatum(listing.backends))
          .add(Int64GetDatum(listing.hits));
      rows.add(row_type, row);
    }
  });
  PG_RETURN_VOID();
}

}  // namespace ac::pg

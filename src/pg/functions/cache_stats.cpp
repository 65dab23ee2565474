// The SQL functions that describe the caches.
#include "pg/cache/cache.h"
#include "pg/results.h"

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

}  // namespace ac::pg

#include <exception>

#include "pg/api.h"
#include "pg/cache/fingerprint.h"
#include "pg/settings.h"

extern "C" {
PG_MODULE_MAGIC;

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): PostgreSQL names it
PGDLLEXPORT void _PG_init() {
  // Where the server does not link the C++ library itself, the first exception would allocate this
  // state, and glibc ends the process if that exception is for lack of memory.
  static_cast<void>(std::current_exception());
  ac::pg::define_settings();
  ac::pg::start_counting_epochs();
}
}

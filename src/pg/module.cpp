#include "pg/api.h"
#include "pg/fingerprint.h"
#include "pg/settings.h"

extern "C" {
PG_MODULE_MAGIC;

// NOLINTNEXTLINE(bugprone-reserved-identifier): PostgreSQL looks for this name
PGDLLEXPORT void _PG_init() {
  ac::pg::define_settings();
  ac::pg::start_counting_epochs();
}
}

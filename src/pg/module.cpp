#include <exception>

#include "core/text/icu_setup.h"
#include "pg/api.h"
#include "pg/cache/fingerprint.h"
#include "pg/calls/fixed_arguments.h"
#include "pg/settings.h"
#include "pg/sharing/slots.h"

extern "C" {
PG_MODULE_MAGIC;

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): PostgreSQL names it
PGDLLEXPORT void _PG_init() {
  // After an error here PostgreSQL calls this again, but no step below can be tried twice.
  if (!ac::has_room_for_setup()) {
    ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"),
            errdetail("Failed while loading aho_corasick."));
  }
  if (!ac::set_up_icu())
    ereport(ERROR, errcode(ERRCODE_SYSTEM_ERROR), errmsg("could not load ICU's Unicode data"));
  // Where the server does not link the C++ library itself, the first exception would allocate this
  // state, and glibc ends the process if that exception is for lack of memory.
  static_cast<void>(std::current_exception());
  ac::pg::define_settings();
  if (process_shared_preload_libraries_in_progress) ac::pg::SlotTable::reserve();
  ac::pg::start_counting_epochs();
  ac::pg::start_watching_statements();
}
}

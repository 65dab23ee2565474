// Lets the 0.2.0 script load while its functions are being written. A real definition wins.
#include "pg/api.h"

#define AC_PENDING(name)                                                                         \
  extern "C" __attribute__((weak)) PGDLLEXPORT const Pg_finfo_record* pg_finfo_##name() {        \
    static const Pg_finfo_record record{1};                                                      \
    return &record;                                                                              \
  }                                                                                              \
  extern "C" __attribute__((weak)) PGDLLEXPORT Datum name(FunctionCallInfo) {                    \
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg(#name " is not written yet")); \
  }

AC_PENDING(ac_compile_words)
AC_PENDING(ac_compile_rules)
AC_PENDING(ac_rule_error)
AC_PENDING(ac_char_map)
AC_PENDING(ac_snippets)
AC_PENDING(ac_mask_partly)
AC_PENDING(ac_replace_keeping_case)
AC_PENDING(ac_shared_automata)

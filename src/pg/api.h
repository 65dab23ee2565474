// This includes PostgreSQL's basic headers in C++. They redefine printf and its kin, so they come
// after the standard library's.
#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

extern "C" {
#include "postgres.h"
}

extern "C" {
#include "fmgr.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif
}

// lib/ilist.h checks types with a builtin that only C has.
#undef AssertVariableIsOfTypeMacro
#define AssertVariableIsOfTypeMacro(variable, type) ((void)0)

// Declares and starts a function that SQL calls.
#define AC_SQL_FUNCTION(name) \
  extern "C" {                \
  PG_FUNCTION_INFO_V1(name);  \
  }                           \
  extern "C" Datum name(PG_FUNCTION_ARGS)

namespace ac::pg {

// Returns the bytes of a value that is neither compressed nor out of line.
inline std::string_view contents_of(const varlena* value) {
  return {VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

// Returns an argument without detoasting it, so it may be compressed or a TOAST pointer.
inline varlena* raw_argument(FunctionCallInfo fcinfo, int index) {
  return reinterpret_cast<varlena*>(PG_GETARG_POINTER(index));
}

}  // namespace ac::pg

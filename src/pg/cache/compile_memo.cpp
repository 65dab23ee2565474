#include "pg/cache/compile_memo.h"

#include "core/base/buffer.h"
#include "pg/arguments.h"
#include "pg/bridge.h"
#include "pg/cache/cache.h"

extern "C" {
#include "lib/stringinfo.h"
}

namespace ac::pg {
namespace {

// Remembering a call keeps a copy of its arguments.
constexpr size_t kLargestArguments = size_t{64} << 20;

// The planner folds a call of constants, and an aggregate gives each result once. Neither is worth
// a place in the cache.
bool may_repeat(FunctionCallInfo fcinfo) {
  const List* const arguments = arguments_of(fcinfo->flinfo->fn_expr);
  for (int index = 0; index < list_length(arguments); ++index) {
    const void* const argument = list_nth(arguments, index);
    if (!IsA(argument, Const) && !IsA(argument, Aggref)) return true;
  }
  return false;
}

// The arguments as they come: a TOAST pointer stands for its value.
bool describe_arguments(FunctionCallInfo fcinfo, std::span<const Passing> arguments,
                        StringInfo out) {
  for (int index = 0; index < std::ssize(arguments); ++index) {
    appendStringInfoChar(out, PG_ARGISNULL(index) ? 'n' : 'v');
    if (PG_ARGISNULL(index)) continue;
    if (arguments[index] == Passing::kBoolean) {
      appendStringInfoChar(out, PG_GETARG_BOOL(index) ? 't' : 'f');
      continue;
    }
    varlena* value = raw_argument(fcinfo, index);
    // A pointer to an array in memory says nothing of its elements.
    if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
      value = pg_detoast_datum(value);
    if (out->len + VARSIZE_ANY(value) > kLargestArguments) return false;
    const auto size = static_cast<int>(VARSIZE_ANY(value));
    enlargeStringInfo(out, size);
    call_core([&] {
      ContextHost host(CurrentMemoryContext);
      paced_copy(host, reinterpret_cast<const char*>(value), size, out->data + out->len);
    });
    out->len += size;
  }
  return true;
}

}  // namespace

varlena* compile_unless_known(FunctionCallInfo fcinfo, std::span<const Passing> arguments,
                              varlena* (*compile)(FunctionCallInfo)) {
  StringInfoData described;
  initStringInfo(&described);
  if (!may_repeat(fcinfo) || !describe_arguments(fcinfo, arguments, &described))
    return compile(fcinfo);

  const Fingerprint fingerprint{
      Fingerprint::Kind::kArguments, nullptr, {described.data, static_cast<size_t>(described.len)}};
  CachePin* const pin = CachePin::create(CurrentMemoryContext);
  if (!pin->open_known(fingerprint)) {
    varlena* const value = compile(fcinfo);
    pin->open(value);
    pin->remember_as(fingerprint);
    pfree(value);
  }
  pfree(described.data);
  return pin->value();
}

}  // namespace ac::pg

#include "pg/values/arguments.h"

#include "pg/values/server_charset.h"

namespace ac::pg {
namespace {

// ASCII only, whatever the locale.
bool equals_ignoring_case(std::string_view given, std::string_view name) {
  return std::equal(given.begin(), given.end(), name.begin(), name.end(),
                    [](uint8_t left, uint8_t right) { return pg_ascii_tolower(left) == right; });
}

// Runs on every row. Inlined, the usual spelling takes two comparisons and no call.
[[gnu::always_inline]] inline bool is_name(std::string_view given, std::string_view name) {
  return given.size() == name.size() && (std::memcmp(given.data(), name.data(), name.size()) == 0 ||
                                         equals_ignoring_case(given, name));
}

}  // namespace

const List* arguments_of(const Node* call) {
  return call != nullptr && IsA(call, FuncExpr) ? reinterpret_cast<const FuncExpr*>(call)->args
                                                : NIL;
}

Node* without_relabeling(Node* expression) {
  while (IsA(expression, RelabelType))
    expression = reinterpret_cast<Node*>(castNode(RelabelType, expression)->arg);
  return expression;
}

Mode mode_argument(FunctionCallInfo fcinfo, int index) {
  constexpr const char* kModes = R"(use "overlapping", "leftmost_longest" or "leftmost_first")";
  if (PG_ARGISNULL(index)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("mode must not be null: %s", kModes));
  }
  const std::string_view given = contents_of(PG_GETARG_TEXT_PP(index));
  if (is_name(given, "overlapping")) return Mode::kOverlapping;
  if (is_name(given, "leftmost_longest")) return Mode::kLeftmostLongest;
  if (is_name(given, "leftmost_first")) return Mode::kLeftmostFirst;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("unknown mode \"%.*s\": %s", quoted_size(given), given.data(), kModes));
}

void require_argument(FunctionCallInfo fcinfo, int index, const char* name) {
  if (PG_ARGISNULL(index)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s must not be null", name));
  }
}

bool bool_argument(FunctionCallInfo fcinfo, int index, const char* name) {
  require_argument(fcinfo, index, name);
  return PG_GETARG_BOOL(index);
}

std::string_view text_argument(FunctionCallInfo fcinfo, int index, const char* name) {
  require_argument(fcinfo, index, name);
  return contents_of(PG_GETARG_TEXT_PP(index));
}

}  // namespace ac::pg

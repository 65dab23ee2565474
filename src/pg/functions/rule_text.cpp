// ac_rule and ac_rule_error, which read the text of one rule.
#include "core/rules/parser.h"
#include "core/rules/typed/typed_rule.h"
#include "pg/bridge.h"
#include "pg/calls/fixed_arguments.h"
#include "pg/values/arguments.h"
#include "pg/values/server_charset.h"

namespace ac::pg {
namespace {

varlena* translate(FunctionCallInfo fcinfo) {
  const std::string_view typed = text_argument(fcinfo, 0, "typed");
  TypedWarning warning;
  varlena* const result = call_core([&] {
    ContextHost host(CurrentMemoryContext);
    Bytes scratch(host);
    Bytes rule(host);
    warning = translate_typed_rule(host, to_stored_text(typed, scratch), rule);
    return make_varlena(rule.empty() ? "" : server_charset().encode(view_of(rule)));
  });
  if (warning.position != 0) {
    ereport(WARNING, errcode(ERRCODE_WARNING),
            errmsg("at character %zu of the rule, %s", warning.position, warning.complaint.problem),
            errhint("%s", warning.complaint.hint));
  }
  return result;
}

}  // namespace

AC_SQL_FUNCTION(ac_rule) { PG_RETURN_POINTER(compute_once_if_fixed(fcinfo, translate)); }

AC_SQL_FUNCTION(ac_rule_error) {
  const std::string_view rule = text_argument(fcinfo, 0, "rule");
  varlena* const message = call_core([&]() -> varlena* {
    ContextHost host(CurrentMemoryContext);
    Bytes scratch(host);
    try {
      RuleParser(host).parse(to_stored_text(rule, scratch));
    } catch (const Error& error) {
      return make_varlena(error.what());
    }
    return nullptr;
  });
  fcinfo->isnull = message == nullptr;
  PG_RETURN_POINTER(message);
}

}  // namespace ac::pg

// The SQL functions that make an automaton.
#include "pg/calls/compile.h"
#include "pg/calls/compile_memo.h"
#include "pg/calls/json_options.h"
#include "pg/values/arguments.h"

namespace ac::pg {
namespace {

varlena* compile_text(FunctionCallInfo fcinfo) {
  CompileArguments given;
  given.options = option_arguments(fcinfo, 2);
  given.keywords = Elements(fcinfo, 0, "keywords");
  given.labels = Elements(fcinfo, 1, "labels", given.keywords);
  return compile(given);
}

// Reads the arguments that ac_compile_words and ac_compile_rules start with.
CompileArguments list_arguments(FunctionCallInfo fcinfo, const char* name) {
  CompileArguments given;
  given.keywords = Elements(fcinfo, 0, name);
  given.labels = Elements(fcinfo, 1, "labels", given.keywords);
  given.ids = Elements(fcinfo, 2, "ids", given.keywords);
  given.exceptions = Elements(fcinfo, 3, "exceptions");
  return given;
}

varlena* compile_words(FunctionCallInfo fcinfo) {
  CompileArguments given = list_arguments(fcinfo, "keywords");
  given.case_sensitive = Elements(fcinfo, 4, "case_sensitive flags", given.keywords);
  given.syntax = bool_argument(fcinfo, 5, "wildcards") ? Syntax::kWildcards : Syntax::kLiteral;
  given.options = word_option_arguments(fcinfo, 6);
  return compile(given);
}

varlena* compile_rules(FunctionCallInfo fcinfo) {
  CompileArguments given = list_arguments(fcinfo, "rules");
  given.syntax = Syntax::kRules;
  given.options = word_option_arguments(fcinfo, 4);
  return compile(given);
}

varlena* compile_with(FunctionCallInfo fcinfo) {
  require_argument(fcinfo, 1, "options");
  CompileArguments given =
      read_json_options(text_argument(fcinfo, 6, "kind"), PG_GETARG_JSONB_P(1));
  given.keywords = Elements(fcinfo, 0, "keywords");
  given.labels = Elements(fcinfo, 2, "labels", given.keywords);
  given.ids = Elements(fcinfo, 3, "ids", given.keywords);
  given.exceptions = Elements(fcinfo, 4, "exceptions");
  given.case_sensitive = Elements(fcinfo, 5, "case_sensitive flags", given.keywords);
  if (given.case_sensitive.exist() && given.syntax == Syntax::kRules)
    refuse_case_flags_for_rules("case_sensitive flags");
  return compile(given);
}

varlena* compile_binary(FunctionCallInfo fcinfo) {
  CompileArguments given;
  given.keywords = Elements(fcinfo, 0, "keywords");
  given.options = {.binary = true, .word_chars = ""};
  return compile(given);
}

}  // namespace

AC_SQL_FUNCTION(ac_compile) {
  using enum Passing;
  constexpr std::array kArguments{kVarlena, kVarlena, kBoolean, kBoolean,
                                  kBoolean, kBoolean, kBoolean, kVarlena};
  PG_RETURN_POINTER(compile_unless_known(fcinfo, kArguments, compile_text));
}

AC_SQL_FUNCTION(ac_compile_words) {
  using enum Passing;
  constexpr std::array kArguments{kVarlena, kVarlena, kVarlena, kVarlena, kVarlena, kBoolean,
                                  kBoolean, kBoolean, kBoolean, kBoolean, kBoolean, kVarlena,
                                  kVarlena, kVarlena, kVarlena, kBoolean, kVarlena, kBoolean};
  PG_RETURN_POINTER(
      compile_unless_known(fcinfo, std::span(kArguments).first(PG_NARGS()), compile_words));
}

AC_SQL_FUNCTION(ac_compile_rules) {
  using enum Passing;
  constexpr std::array kArguments{kVarlena, kVarlena, kVarlena, kVarlena, kBoolean, kBoolean,
                                  kBoolean, kBoolean, kBoolean, kVarlena, kVarlena, kVarlena,
                                  kVarlena, kBoolean, kVarlena, kBoolean};
  PG_RETURN_POINTER(
      compile_unless_known(fcinfo, std::span(kArguments).first(PG_NARGS()), compile_rules));
}

AC_SQL_FUNCTION(ac_compile_with) {
  using enum Passing;
  constexpr std::array kArguments{kVarlena, kVarlena, kVarlena, kVarlena,
                                  kVarlena, kVarlena, kVarlena};
  PG_RETURN_POINTER(compile_unless_known(fcinfo, kArguments, compile_with));
}

AC_SQL_FUNCTION(ac_compile_binary) {
  PG_RETURN_POINTER(compile_unless_known(fcinfo, std::array{Passing::kVarlena}, compile_binary));
}

}  // namespace ac::pg

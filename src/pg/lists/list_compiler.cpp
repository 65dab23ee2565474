#include "pg/lists/list_compiler.h"

#include "pg/calls/json_options.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
}

namespace ac::pg {

ListCompiler::ListCompiler(const Definition& definition)
    : options_(read_json_options(
          definition.kind,
          DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(definition.options))))),
      has_labels_(definition.has(Definition::kLabel)),
      has_ids_(definition.has(Definition::kId)),
      has_case_flags_(definition.has(Definition::kCaseSensitive)) {
  if (has_case_flags_ && options_.syntax == Syntax::kRules)
    refuse_case_flags_for_rules("a case_sensitive_column");
}

varlena* ListCompiler::compile(std::span<const Entry> entries, ArrayType* exceptions, Ids ids,
                               Warnings warnings) const {
  const auto id_of = [](const Entry& entry) {
    return NullableDatum{Int64GetDatum(entry.key), entry.lacks_id};
  };
  const auto case_flag_of = [](const Entry& entry) {
    return NullableDatum{BoolGetDatum(entry.is_case_sensitive), false};
  };
  CompileArguments given = options_;
  given.keywords = {text_array(entries, &Entry::keyword), "keywords"};
  given.exceptions = {exceptions, "exceptions"};
  if (has_labels_) given.labels = {text_array(entries, &Entry::label), "labels"};
  if (ids == Ids::kKeys) given.ids = {array_of(entries, INT8OID, id_of), "ids"};
  if (has_case_flags_) given.case_sensitive = {array_of(entries, BOOLOID, case_flag_of), "flags"};
  return pg::compile(given, warnings);
}

varlena* ListCompiler::compile(const Contents& contents, Warnings warnings) const {
  return compile(contents.entries, contents.exceptions, has_ids_ ? Ids::kKeys : Ids::kPositions,
                 warnings);
}

}  // namespace ac::pg

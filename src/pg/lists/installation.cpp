#include "pg/lists/installation.h"

extern "C" {
#include "catalog/dependency.h"
#include "catalog/pg_class_d.h"
#include "catalog/pg_proc_d.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace ac::pg {

std::optional<Installation> Installation::find(Oid function) {
  const Oid schema = get_func_namespace(function);
  if (!OidIsValid(schema)) return std::nullopt;
  const Installation found{
      schema,
      GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum("ac_list_trigger"),
                      PointerGetDatum(buildoidvector(nullptr, 0)), ObjectIdGetDatum(schema)),
      get_relname_relid("ac_list_cache", schema)};
  // Others may create objects in the schema, so a name alone proves nothing.
  static Installation proven{};
  if (!OidIsValid(found.store) || found.trigger_function != proven.trigger_function ||
      found.store != proven.store) {
    const Oid extension = getExtensionOfObject(ProcedureRelationId, function);
    if (!OidIsValid(extension) ||
        getExtensionOfObject(ProcedureRelationId, found.trigger_function) != extension ||
        getExtensionOfObject(RelationRelationId, found.store) != extension) {
      return std::nullopt;
    }
    proven = found;
  }
  return found;
}

Installation Installation::of(Oid function) {
  if (const std::optional<Installation> found = find(function)) return *found;
  ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
          errmsg("ac_list_trigger or ac_list_cache is missing from the extension's schema"),
          errhint("Give them back the names and the schema that they were created with."));
}

}  // namespace ac::pg

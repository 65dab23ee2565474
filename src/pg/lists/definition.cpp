#include "pg/lists/definition.h"

#include "pg/lists/row_scan.h"
#include "pg/lists/triggers.h"

extern "C" {
#include "access/htup_details.h"
#include "access/parallel.h"
#include "access/relation.h"
#include "access/xact.h"
#include "access/xlog.h"
#include "catalog/dependency.h"
#include "catalog/pg_am_d.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/trigger.h"
#include "parser/parse_coerce.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/rls.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

constexpr const char* kDefineAgain = "Call ac_create_list to define the list again.";

template <class T>
void sign(std::string_view& signature, const T& value) {
  static_assert(std::has_unique_object_representations_v<T>);
  char* const longer = static_cast<char*>(palloc(signature.size() + sizeof value));
  memcpy(longer + signature.copy(longer, signature.size()), &value, sizeof value);
  signature = {longer, signature.size() + sizeof value};
}

std::optional<Problem> problem_with_table(Relation table) {
  const char* const name = RelationGetRelationName(table);
  if (table->rd_rel->relkind == RELKIND_PARTITIONED_TABLE) {
    return Problem{ERRCODE_WRONG_OBJECT_TYPE,
                   psprintf("partitioned table \"%s\" cannot be a list", name),
                   "Make a list of each partition, or keep the keywords in one table."};
  }
  if (table->rd_rel->relkind != RELKIND_RELATION || table->rd_rel->relam != HEAP_TABLE_AM_OID) {
    return Problem{ERRCODE_WRONG_OBJECT_TYPE,
                   psprintf("\"%s\" cannot be a list, since it is not an ordinary table", name),
                   "Make a list of the table that has the keywords. A generated column can choose "
                   "among its rows."};
  }
  if (find_inheritance_children(RelationGetRelid(table), NoLock) != NIL) {
    return Problem{ERRCODE_WRONG_OBJECT_TYPE,
                   psprintf("table \"%s\" cannot be a list while others inherit from it", name),
                   "Detach them with ALTER TABLE ... NO INHERIT, or make a list of each."};
  }
  return std::nullopt;
}

// Only types that need no user's function to be read, and whose text no command can change.
const char* types_wanted(Definition::Column column, Oid type) {
  const bool is_integer = type == INT2OID || type == INT4OID || type == INT8OID;
  if (column == Definition::kId)
    return is_integer ? nullptr : "Ids are integers. For other values, use label_column.";
  if (column == Definition::kException || column == Definition::kCaseSensitive)
    return type == BOOLOID ? nullptr : "The column must be boolean.";
  return is_integer || type == UUIDOID || type == NAMEOID || type == BPCHAROID ||
                 IsBinaryCoercible(type, TEXTOID)
             ? nullptr
             : "Use a column of text, integers or UUIDs, such as a generated one.";
}

std::optional<Problem> find_column(Definition& definition, Relation table,
                                   Definition::Column column) {
  const char* const name = definition.names[column];
  HeapTuple tuple = SearchSysCacheCopyAttName(RelationGetRelid(table), name);
  const auto* const form =
      tuple == nullptr ? nullptr : reinterpret_cast<Form_pg_attribute>(GETSTRUCT(tuple));
  const auto fault = [&](int sqlstate, const char* what, const char* hint) {
    return Problem{sqlstate,
                   psprintf("column \"%s\" of list \"%s\" %s", name, definition.table_name, what),
                   hint};
  };
  if (form == nullptr || form->attnum <= 0) {
    return fault(ERRCODE_UNDEFINED_COLUMN, "does not exist",
                 "Call ac_create_list with the names that the table's columns have now.");
  }
  if (form->attgenerated != '\0' && form->attgenerated != ATTRIBUTE_GENERATED_STORED)
    return fault(ERRCODE_FEATURE_NOT_SUPPORTED, "is virtual", "Make the generated column STORED.");
  definition.numbers[column] = form->attnum;
  definition.types[column] = getBaseType(form->atttypid);
  if (const char* const hint = types_wanted(column, definition.types[column])) {
    return fault(ERRCODE_DATATYPE_MISMATCH,
                 psprintf("cannot have type %s", format_type_be(form->atttypid)), hint);
  }
  sign(definition.signature, RowVersion::of(tuple));
  return std::nullopt;
}

Watch watch_by(const ListTrigger& trigger) {
  if (!trigger.sees_all) return Watch::kDisabled;
  if (trigger.form()->tgenabled == TRIGGER_FIRES_ALWAYS) return Watch::kAlways;
  return trigger.form()->tgenabled == TRIGGER_FIRES_ON_ORIGIN ? Watch::kOnOrigin : Watch::kDisabled;
}

// Edits fire the triggers of the present, and an old snapshot sees its own transaction's. A
// serializable one must also learn of other writers.
bool misses_present_triggers(const Installation& installation, Oid table,
                             const Growing<ListTrigger>& seen) {
  const bool may_have_edited = TransactionIdIsValid(GetTopTransactionIdIfAny());
  if (!IsolationIsSerializable() && !(IsolationUsesXactSnapshot() && may_have_edited)) return false;
  const Growing<ListTrigger> present = list_triggers(installation, table, nullptr);
  return !std::equal(seen.begin(), seen.end(), present.begin(), present.end(),
                     [](const ListTrigger& left, const ListTrigger& right) {
                       return RowVersion::of(left.tuple) == RowVersion::of(right.tuple);
                     });
}

Oid storage_of(Oid relation) {
  HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(relation));
  if (tuple == nullptr) return InvalidOid;
  const Oid storage = reinterpret_cast<Form_pg_class>(GETSTRUCT(tuple))->relfilenode;
  ReleaseSysCache(tuple);
  return storage;
}

}  // namespace

std::optional<Installation> Installation::of(Oid function) {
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
      ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
              errmsg("ac_list_trigger or ac_list_cache is missing from the extension's schema"),
              errhint("Give them back the names and the schema that they were created with."));
    }
    proven = found;
  }
  return found;
}

void Problem::raise() const {
  ereport(ERROR, errcode(sqlstate), errmsg("%s", message), errhint("%s", hint));
}

std::optional<Definition> Definition::find(const Installation& installation, Relation table,
                                           Snapshot snapshot) {
  Definition definition{
      installation, pstrdup(RelationGetRelationName(table)), "", "{}", {"", "", "", "", ""}};
  const ListTrigger* defining = nullptr;
  bool is_ambiguous = false;
  Watch of_statements = Watch::kDisabled;
  const Oid id = RelationGetRelid(table);
  const Growing<ListTrigger> triggers = list_triggers(installation, id, snapshot);
  for (const ListTrigger& trigger : triggers) {
    sign(definition.signature, RowVersion::of(trigger.tuple));
    definition.is_uncommitted |=
        TransactionIdIsCurrentTransactionId(RowVersion::of(trigger.tuple).writer);
    if (trigger.is_for_rows()) {
      is_ambiguous = std::exchange(defining, &trigger) != nullptr;
    } else {
      of_statements = std::min(of_statements, watch_by(trigger));
    }
  }
  if (defining == nullptr) {
    if (snapshot == nullptr) return std::nullopt;
    std::optional<Definition> later = find(installation, table, nullptr);
    if (later) later->watch = Watch::kImpossible;
    return later;
  }
  definition.watch = RelationIsPermanent(table) ? std::max(watch_by(*defining), of_statements)
                                                : Watch::kImpossible;
  if (snapshot != nullptr && misses_present_triggers(installation, id, triggers))
    definition.watch = Watch::kImpossible;
  const Growing<const char*>& arguments = defining->arguments;
  if (is_ambiguous || arguments.size() != 2 + kColumns || *arguments[2 + kKeyword] == '\0') {
    definition.problem = {
        ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
        psprintf("the triggers of \"%s\" do not define one list", definition.table_name),
        kDefineAgain};
    // The real one may still be watching, and must leave word of each change.
    if (is_ambiguous && RelationIsPermanent(table)) definition.watch = Watch::kAlways;
    return definition;
  }
  definition.kind = arguments[0];
  definition.options = arguments[1];
  std::copy_n(arguments.begin() + 2, kColumns, definition.names.begin());
  sign(definition.signature,
       std::array{table->rd_rel->relfilenode, storage_of(installation.store)});
  definition.examine(table);
  return definition;
}

Definition Definition::require(const Installation& installation, Relation table,
                               Snapshot snapshot) {
  const std::optional<Definition> definition = find(installation, table, snapshot);
  if (!definition) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("\"%s\" is not a list", RelationGetRelationName(table)),
            errhint("Make a list of a table with ac_create_list."));
  }
  if (definition->problem) definition->problem->raise();
  return *definition;
}

void Definition::examine(Relation table) {
  problem = problem_with_table(table);
  for (const Column column : {kKeyword, kLabel, kId, kException, kCaseSensitive}) {
    if (!problem && (column == kKeyword || has(column)))
      problem = find_column(*this, table, column);
  }
}

std::optional<Problem> Definition::refusal_to_read(Relation table) const {
  const Oid id = RelationGetRelid(table);
  const auto may_read = [&](int16 number) {
    return number == 0 || pg_attribute_aclcheck(id, number, GetUserId(), ACL_SELECT) == ACLCHECK_OK;
  };
  if (pg_class_aclcheck(id, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
      !std::all_of(numbers.begin(), numbers.end(), may_read)) {
    return Problem{ERRCODE_INSUFFICIENT_PRIVILEGE,
                   psprintf("permission denied for table %s", table_name),
                   "Searching with a list takes SELECT on each of the list's columns."};
  }
  if (!RelationIsPermanent(table) && RecoveryInProgress()) {
    return Problem{ERRCODE_FEATURE_NOT_SUPPORTED,
                   psprintf("a standby has no rows of unlogged list \"%s\"", table_name),
                   "Search on the primary, or use ALTER TABLE ... SET LOGGED there."};
  }
  if (check_enable_rls(id, InvalidOid, true) == RLS_ENABLED) {
    return Problem{ERRCODE_INSUFFICIENT_PRIVILEGE,
                   psprintf("row security hides rows of list \"%s\" from this role", table_name),
                   "Compile the rows that it may see with ac_compile_words, or search in a "
                   "SECURITY DEFINER function."};
  }
  return std::nullopt;
}

Relation open_source(Oid table, int lock_mode) {
  Relation relation = try_relation_open(table, lock_mode);
  if (relation == nullptr) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
            errmsg("relation with OID %u does not exist", table),
            errhint("Name a table that ac_create_list has made a list of."));
  }
  if (RELATION_IS_OTHER_TEMP(relation) ||
      (IsParallelWorker() && RelationUsesLocalBuffers(relation))) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot read temporary table \"%s\" from another process",
                   RelationGetRelationName(relation)),
            errhint("Keep the list in a permanent table, or set max_parallel_workers_per_gather to "
                    "0."));
  }
  return relation;
}

}  // namespace ac::pg

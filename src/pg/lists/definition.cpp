#include "pg/lists/definition.h"

#include "pg/lists/own_edits.h"
#include "pg/lists/row_scan.h"
#include "pg/lists/snapshots.h"
#include "pg/lists/triggers.h"

extern "C" {
#include "access/htup_details.h"
#include "access/parallel.h"
#include "access/relation.h"
#include "access/table.h"
#include "access/xact.h"
#include "access/xlog.h"
#include "catalog/namespace.h"
#include "catalog/pg_am_d.h"
#include "catalog/pg_enum.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_type.h"
#include "commands/trigger.h"
#include "common/hashfn.h"
#include "parser/parse_coerce.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

void sign_bytes(uint64& hash, const void* bytes, size_t size) {
  hash =
      hash_bytes_extended(static_cast<const unsigned char*>(bytes), static_cast<int>(size), hash);
}

template <class T>
void sign(uint64& hash, const T& value) {
  static_assert(std::has_unique_object_representations_v<T> && !std::is_pointer_v<T>);
  sign_bytes(hash, &value, sizeof value);
}

void sign_text(uint64& hash, const char* text) { sign_bytes(hash, text, strlen(text) + 1); }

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

// Returns a hint if the type will not do. Those that will are read without any user's function.
const char* types_wanted(Definition::Column column, Oid type) {
  const bool is_integer = type == INT2OID || type == INT4OID || type == INT8OID;
  if (column == Definition::kId)
    return is_integer ? nullptr : "Ids are integers. For other values, use label_column.";
  if (column == Definition::kException || column == Definition::kCaseSensitive)
    return type == BOOLOID ? nullptr : "The column must be boolean.";
  if (is_integer || type == UUIDOID || type == NAMEOID || type == BPCHAROID ||
      IsBinaryCoercible(type, TEXTOID) || (column == Definition::kLabel && type_is_enum(type))) {
    return nullptr;
  }
  return "Use a column of text, integers or UUIDs, such as a generated one.";
}

// Rows get their labels from this one reading, so the signature describes them even if a value is
// renamed meanwhile. As in a query, the names are those of the present.
void read_enum_labels(Definition& definition, Oid type) {
  Relation catalog = table_open(EnumRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_enum_enumtypid, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(type));
  SysScanDesc scan = systable_beginscan(catalog, EnumTypIdLabelIndexId, true,
                                        push_fresh_snapshot(GetCurrentCommandId(false)), 1, &key);
  while (HeapTuple tuple = systable_getnext(scan)) {
    const auto* const form = reinterpret_cast<Form_pg_enum>(GETSTRUCT(tuple));
    definition.enum_labels.push_back({form->oid, form->enumlabel});
    definition.signature.labels.push_back(definition.enum_labels.back().hash());
  }
  systable_endscan(scan);
  PopActiveSnapshot();
  table_close(catalog, AccessShareLock);
  std::ranges::sort(definition.enum_labels, {}, &EnumValue::id);
  std::ranges::sort(definition.signature.labels);
}

// Returns the present state of the column that has this name in the snapshot, or null. A rename
// changes the triggers too, so both must be read with one snapshot.
const FormData_pg_attribute* column_named(Relation table, const char* name, Snapshot snapshot) {
  NameData padded;
  namestrcpy(&padded, name);
  std::array<ScanKeyData, 2> keys;
  ScanKeyInit(keys.data(), Anum_pg_attribute_attrelid, BTEqualStrategyNumber, F_OIDEQ,
              ObjectIdGetDatum(RelationGetRelid(table)));
  ScanKeyInit(&keys[1], Anum_pg_attribute_attname, BTEqualStrategyNumber, F_NAMEEQ,
              NameGetDatum(&padded));
  HeapTuple row =
      catalog_row_seen(snapshot, ATTNAME, AttributeRelationId, AttributeRelidNameIndexId, keys);
  const int number =
      row == nullptr ? 0 : reinterpret_cast<Form_pg_attribute>(GETSTRUCT(row))->attnum;
  if (number <= 0 || number > RelationGetDescr(table)->natts) return nullptr;
  const FormData_pg_attribute* const column = TupleDescAttr(RelationGetDescr(table), number - 1);
  return column->attisdropped ? nullptr : column;
}

std::optional<Problem> find_column(Definition& definition, Relation table,
                                   Definition::Column column, Snapshot snapshot) {
  const char* const name = definition.names[column];
  const FormData_pg_attribute* const form = column_named(table, name, snapshot);
  const auto fault = [&](int sqlstate, const char* what, const char* hint) {
    return Problem{sqlstate,
                   psprintf("column \"%s\" of list \"%s\" %s", name, definition.table_name, what),
                   hint};
  };
  if (form == nullptr) {
    return fault(ERRCODE_UNDEFINED_COLUMN, "does not exist",
                 "Call ac_create_list with the names that the table's columns have now.");
  }
  if (form->attgenerated != '\0' && form->attgenerated != ATTRIBUTE_GENERATED_STORED)
    return fault(ERRCODE_FEATURE_NOT_SUPPORTED, "is virtual", "Make the generated column STORED.");
  const Oid declared_type = form->atttypid;
  definition.numbers[column] = form->attnum;
  const Oid type = getBaseType(declared_type);
  if (const char* const hint = types_wanted(column, type)) {
    return fault(ERRCODE_DATATYPE_MISMATCH,
                 psprintf("cannot have type %s", format_type_be(declared_type)), hint);
  }
  const bool is_enum = column == Definition::kLabel && type_is_enum(type);
  definition.types[column] = is_enum ? ANYENUMOID : type;
  if (is_enum) read_enum_labels(definition, type);
  // Of the changes of type that keep the table's file, only those to or from char change the text.
  sign(definition.signature.columns,
       std::array<int, 2>{definition.numbers[column], type == BPCHAROID});
  return std::nullopt;
}

Watch watch_by(const ListTrigger& trigger) {
  if (!trigger.sees_all) return Watch::kDisabled;
  if (trigger.form()->tgenabled == TRIGGER_FIRES_ALWAYS) return Watch::kAlways;
  return trigger.form()->tgenabled == TRIGGER_FIRES_ON_ORIGIN ? Watch::kOnOrigin : Watch::kDisabled;
}

// Edits fire the triggers of the present, which an old snapshot may not see. That matters if its
// own transaction has edited, or is serializable and so must learn of other writers. And if its own
// transaction altered them, it sees those triggers, but not all that was done before they watched.
bool is_out_of_step(const Installation& installation, Oid table, const Growing<ListTrigger>& seen) {
  if (!IsolationIsSerializable() && !(IsolationUsesXactSnapshot() && own_transaction() != 0))
    return false;
  const Growing<ListTrigger> present = list_triggers(installation, table, nullptr);
  return !std::ranges::equal(seen, present, [](const ListTrigger& left, const ListTrigger& right) {
    const RowVersion version = RowVersion::of(left.tuple);
    return version == RowVersion::of(right.tuple) &&
           !TransactionIdIsCurrentTransactionId(version.writer);
  });
}

// Returns the statement that would make this list, as the current search_path needs it written.
const char* creating_call(const Definition& definition, Oid table) {
  const Installation& installation = definition.installation;
  const char* call =
      psprintf("SELECT %s(%s, %s",
               quote_qualified_identifier(FunctionIsVisible(installation.trigger_function)
                                              ? nullptr
                                              : get_namespace_name(installation.schema),
                                          "ac_create_list"),
               quote_literal_cstr(
                   DatumGetCString(DirectFunctionCall1(regclassout, ObjectIdGetDatum(table)))),
               quote_literal_cstr(definition.names[Definition::kKeyword]));
  using enum Definition::Column;
  for (const auto& [column, argument] : {std::pair{kLabel, "label"},
                                         {kId, "id"},
                                         {kException, "exception"},
                                         {kCaseSensitive, "case_sensitive"}}) {
    if (!definition.has(column)) continue;
    call = psprintf("%s, %s_column => %s", call, argument,
                    quote_literal_cstr(definition.names[column]));
  }
  return psprintf("%s, kind => %s, options => %s);", call, quote_literal_cstr(definition.kind),
                  quote_literal_cstr(definition.options));
}

}  // namespace

void Problem::raise() const {
  ereport(ERROR, errcode(sqlstate), errmsg("%s", message), errhint("%s", hint));
}

bool Signature::operator==(const Signature& other) const {
  return options == other.options && columns == other.columns && storage == other.storage &&
         triggers == other.triggers && std::ranges::equal(labels, other.labels);
}

uint64 EnumValue::hash() const {
  uint64 hash = id;
  sign_text(hash, NameStr(name));
  return hash;
}

std::optional<Definition> Definition::find(const Installation& installation, Relation table,
                                           Snapshot snapshot) {
  const Oid id = RelationGetRelid(table);
  Growing<ListTrigger> triggers = list_triggers(installation, id, snapshot);
  const auto row_triggers = [&] {
    return std::ranges::count_if(triggers, &ListTrigger::is_for_rows);
  };
  const bool is_older_than_list = snapshot != nullptr && row_triggers() == 0;
  if (is_older_than_list) triggers = list_triggers(installation, id, nullptr);
  if (row_triggers() == 0) return std::nullopt;

  Definition definition{
      installation, pstrdup(RelationGetRelationName(table)), "", "{}", {"", "", "", "", ""}};
  Signature& signature = definition.signature;
  Watch of_rows = Watch::kDisabled;
  Watch of_statements = Watch::kDisabled;
  for (const ListTrigger& trigger : triggers) {
    sign(signature.triggers, RowVersion::of(trigger.tuple));
    Watch& watch = trigger.is_for_rows() ? of_rows : of_statements;
    watch = std::min(watch, watch_by(trigger));
  }
  definition.watch = std::max(of_rows, of_statements);
  if (!RelationIsPermanent(table) || is_older_than_list ||
      (snapshot != nullptr && is_out_of_step(installation, id, triggers))) {
    definition.watch = Watch::kImpossible;
  }
  signature.storage = storage_seen(id, snapshot);
  definition.sees_rows = snapshot == nullptr || (signature.storage == table->rd_rel->relfilenode &&
                                                 !is_truncated_after(id, snapshot));

  if (const ListTrigger* const defining = defining_trigger(triggers)) {
    definition.kind = defining->arguments[0];
    definition.options = defining->arguments[1];
    std::copy_n(defining->column_names().begin(), kColumns, definition.names.begin());
    sign_text(signature.options, definition.kind);
    sign_text(signature.options, definition.options);
    for (const char* name : definition.names) sign(signature.options, int{*name != '\0'});
  }
  if (row_triggers() == 1 && definition.has(kKeyword)) {
    definition.examine(table, is_older_than_list ? nullptr : snapshot);
  } else {
    definition.problem = {
        ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
        psprintf("the triggers of \"%s\" do not define one list", definition.table_name),
        "Call ac_create_list to define the list again."};
  }
  if (definition.problem && definition.has(kKeyword)) {
    definition.problem->hint = psprintf("%s The list is defined by: %s", definition.problem->hint,
                                        creating_call(definition, id));
  }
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

void Definition::examine(Relation table, Snapshot snapshot) {
  problem = problem_with_table(table);
  for (const Column column : {kKeyword, kLabel, kId, kException, kCaseSensitive}) {
    if (!problem && (column == kKeyword || has(column)))
      problem = find_column(*this, table, column, snapshot);
  }
}

const EnumValue& Definition::enum_label(Oid id) const {
  const EnumValue* const found = std::ranges::lower_bound(enum_labels, id, {}, &EnumValue::id);
  if (found == enum_labels.end() || found->id != id) elog(ERROR, "unknown enum value %u", id);
  return *found;
}

void Definition::require_rows() const {
  if (sees_rows) return;
  ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
          errmsg("list \"%s\" was created, truncated or rewritten after this search's snapshot",
                 table_name),
          errhint("Run the transaction again, or open the cursor again."));
}

std::optional<Problem> Definition::refusal_to_search(Relation table, Oid role) const {
  const Oid id = RelationGetRelid(table);
  const auto may_read = [&](int16 number) {
    return number == 0 || pg_attribute_aclcheck(id, number, role, ACL_SELECT) == ACLCHECK_OK;
  };
  if (pg_class_aclcheck(id, role, ACL_SELECT) != ACLCHECK_OK &&
      !std::ranges::all_of(numbers, may_read)) {
    return Problem{ERRCODE_INSUFFICIENT_PRIVILEGE,
                   psprintf("permission denied for table %s", table_name),
                   "Searching with a list takes SELECT on each of the list's columns."};
  }
  if (!RelationIsPermanent(table) && RecoveryInProgress()) {
    return Problem{ERRCODE_FEATURE_NOT_SUPPORTED,
                   psprintf("a standby has no rows of unlogged list \"%s\"", table_name),
                   "Search on the primary, or use ALTER TABLE ... SET LOGGED there."};
  }
  return std::nullopt;
}

bool Definition::may_read_all(Relation table) const {
  return !problem && !refusal_to_search(table, GetUserId()) &&
         check_enable_rls(RelationGetRelid(table), InvalidOid, true) != RLS_ENABLED;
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

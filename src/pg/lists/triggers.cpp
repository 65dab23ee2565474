#include "pg/lists/triggers.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/stratnum.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/indexing.h"
#include "commands/trigger.h"
#include "executor/spi.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
}

namespace ac::pg {
namespace {

// Triggers fire in the order of their names. These come early, before most triggers that search.
constexpr const char* kRowTrigger = "ac_list_rows";
constexpr const char* kStatementTrigger = "ac_list_statements";

constexpr int kRowEvents =
    TRIGGER_TYPE_ROW | TRIGGER_TYPE_INSERT | TRIGGER_TYPE_UPDATE | TRIGGER_TYPE_DELETE;
constexpr int kStatementEvents = TRIGGER_TYPE_INSERT | TRIGGER_TYPE_UPDATE | TRIGGER_TYPE_TRUNCATE;

Form_pg_trigger form_of(HeapTuple tuple) {
  return reinterpret_cast<Form_pg_trigger>(GETSTRUCT(tuple));
}

ListTrigger describe(HeapTuple tuple, TupleDesc type) {
  ListTrigger trigger{heap_copytuple(tuple), false, {}};
  const FormData_pg_trigger* const form = trigger.form();
  trigger.sees_all = form->tgtype == (trigger.is_for_rows() ? kRowEvents : kStatementEvents) &&
                     !form->tgdeferrable && form->tgattr.dim1 == 0 &&
                     heap_attisnull(tuple, Anum_pg_trigger_tgqual, type);
  bool is_null = false;
  const Datum arguments = heap_getattr(trigger.tuple, Anum_pg_trigger_tgargs, type, &is_null);
  const char* next = VARDATA_ANY(DatumGetByteaPP(arguments));
  for (int i = 0; i < form->tgnargs; ++i, next += strlen(next) + 1)
    trigger.arguments.push_back(next);
  return trigger;
}

// Calls visit(tuple, type) for each trigger with our function, on one table or on all.
template <class Visit>
void visit_triggers(const Installation& installation, Oid table, Snapshot snapshot, Visit visit) {
  Relation catalog = table_open(TriggerRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_trigger_tgrelid, BTEqualStrategyNumber, F_OIDEQ,
              ObjectIdGetDatum(table));
  SysScanDesc scan = systable_beginscan(catalog, TriggerRelidNameIndexId, true, snapshot,
                                        OidIsValid(table) ? 1 : 0, &key);
  while (HeapTuple tuple = systable_getnext(scan)) {
    if (form_of(tuple)->tgfoid == installation.trigger_function)
      visit(tuple, RelationGetDescr(catalog));
  }
  systable_endscan(scan);
  table_close(catalog, AccessShareLock);
}

void drop(const ListTrigger& trigger) {
  run_command(psprintf("DROP TRIGGER %s ON %s", quote_identifier(NameStr(trigger.form()->tgname)),
                       qualified_name(trigger.form()->tgrelid)));
}

}  // namespace

void run_command(const char* command) {
  SPI_connect();
  if (SPI_execute(command, false, 0) < 0) elog(ERROR, "could not run: %s", command);
  SPI_finish();
}

const char* qualified_name(Oid table) {
  return quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)),
                                    get_rel_name(table));
}

Form_pg_trigger ListTrigger::form() const { return form_of(tuple); }

const ListTrigger* defining_trigger(const Growing<ListTrigger>& triggers) {
  const ListTrigger* found = nullptr;
  for (const ListTrigger& trigger : triggers) {
    if (trigger.is_for_rows() && trigger.arguments.size() == 2 + Definition::kColumns &&
        (found == nullptr || (trigger.sees_all && !found->sees_all))) {
      found = &trigger;
    }
  }
  return found;
}

Growing<ListTrigger> list_triggers(const Installation& installation, Oid table, Snapshot snapshot) {
  Growing<ListTrigger> triggers;
  visit_triggers(installation, table, snapshot, [&](HeapTuple tuple, TupleDesc type) {
    triggers.push_back(describe(tuple, type));
  });
  return triggers;
}

Growing<Oid> tables_with_lists(const Installation& installation, Snapshot snapshot) {
  Growing<Oid> tables;
  visit_triggers(installation, InvalidOid, snapshot, [&](HeapTuple tuple, TupleDesc /*type*/) {
    const Oid table = form_of(tuple)->tgrelid;
    if (TRIGGER_FOR_ROW(form_of(tuple)->tgtype) && (tables.empty() || tables.back() != table))
      tables.push_back(table);
  });
  return tables;
}

void create_triggers(const Definition& definition, Oid table) {
  // Replacing a trigger does not make searches wait, as dropping one does. A user's trigger of the
  // same name is an error.
  const char* create_for_rows = "CREATE";
  const char* create_for_statements = "CREATE";
  for (const ListTrigger& trigger : list_triggers(definition.installation, table, nullptr)) {
    const std::string_view name = NameStr(trigger.form()->tgname);
    if (trigger.sees_all && name == (trigger.is_for_rows() ? kRowTrigger : kStatementTrigger)) {
      (trigger.is_for_rows() ? create_for_rows : create_for_statements) = "CREATE OR REPLACE";
    } else {
      drop(trigger);
    }
  }
  const char* arguments = psprintf("%s, %s", quote_literal_cstr(definition.kind),
                                   quote_literal_cstr(definition.options));
  for (const char* column : definition.names)
    arguments = psprintf("%s, %s", arguments, quote_literal_cstr(column));
  const char* const name = qualified_name(table);
  const char* const function =
      quote_qualified_identifier(get_namespace_name(definition.installation.schema),
                                 get_func_name(definition.installation.trigger_function));
  run_command(
      psprintf("%s TRIGGER %s AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH ROW "
               "EXECUTE FUNCTION %s(%s)",
               create_for_rows, kRowTrigger, name, function, arguments));
  run_command(
      psprintf("%s TRIGGER %s AFTER INSERT OR UPDATE OR TRUNCATE ON %s EXECUTE FUNCTION %s()",
               create_for_statements, kStatementTrigger, name, function));
  run_command(psprintf("ALTER TABLE %s ENABLE ALWAYS TRIGGER %s, ENABLE ALWAYS TRIGGER %s", name,
                       kRowTrigger, kStatementTrigger));
}

void drop_triggers(const Installation& installation, Oid table) {
  for (const ListTrigger& trigger : list_triggers(installation, table, nullptr)) drop(trigger);
}

void enable_triggers_always(const Installation& installation, Relation table) {
  Relation catalog = table_open(TriggerRelationId, RowExclusiveLock);
  for (const ListTrigger& trigger : list_triggers(installation, RelationGetRelid(table), nullptr)) {
    if (trigger.form()->tgenabled != TRIGGER_FIRES_ON_ORIGIN) continue;
    trigger.form()->tgenabled = TRIGGER_FIRES_ALWAYS;
    CatalogTupleUpdate(catalog, &trigger.tuple->t_self, trigger.tuple);
    CacheInvalidateRelcache(table);
  }
  table_close(catalog, RowExclusiveLock);
  CommandCounterIncrement();
}

bool rename_in_trigger(const Installation& installation, Relation table, const char* old_name,
                       const char* new_name) {
  const ListTrigger* const trigger =
      defining_trigger(list_triggers(installation, RelationGetRelid(table), nullptr));
  if (trigger == nullptr) return false;
  bool is_named = false;
  for (const char*& name : trigger->column_names()) {
    if (strcmp(name, old_name) != 0) continue;
    name = new_name;
    is_named = true;
  }
  if (!is_named) return false;
  StringInfoData packed;
  initStringInfo(&packed);
  for (const char* argument : trigger->arguments)
    appendBinaryStringInfo(&packed, argument, static_cast<int>(strlen(argument) + 1));
  // CREATE OR REPLACE TRIGGER would forget whether the trigger is enabled.
  Relation catalog = table_open(TriggerRelationId, RowExclusiveLock);
  int column = Anum_pg_trigger_tgargs;
  Datum value = PointerGetDatum(cstring_to_text_with_len(packed.data, packed.len));
  bool is_null = false;
  CatalogTupleUpdate(catalog, &trigger->tuple->t_self,
                     heap_modify_tuple_by_cols(trigger->tuple, RelationGetDescr(catalog), 1,
                                               &column, &value, &is_null));
  CacheInvalidateRelcache(table);
  table_close(catalog, RowExclusiveLock);
  CommandCounterIncrement();
  return true;
}

}  // namespace ac::pg

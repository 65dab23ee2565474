// The SQL functions for lists. None of them changes role: the cache is read and written directly,
// after the checks here and in pg/lists/searching.cpp.
#include "pg/lists/accepts.h"
#include "pg/lists/compaction.h"
#include "pg/lists/ddl.h"
#include "pg/lists/edit_log.h"
#include "pg/lists/editing.h"
#include "pg/lists/requests.h"
#include "pg/lists/searching.h"
#include "pg/lists/triggers.h"
#include "pg/values/results.h"

extern "C" {
#include "access/detoast.h"
#include "access/htup_details.h"
#include "access/relation.h"
#include "catalog/objectaddress.h"
#include "funcapi.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

void require_owner(Oid table) {
  HeapTuple tuple = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(table));
  if (tuple == nullptr) return;
  const auto* const form = reinterpret_cast<Form_pg_class>(GETSTRUCT(tuple));
  if (!has_privs_of_role(GetUserId(), form->relowner)) {
    aclcheck_error(ACLCHECK_NOT_OWNER, get_relkind_objtype(form->relkind), NameStr(form->relname));
  }
}

Relation open_owned_source(FunctionCallInfo fcinfo, int lock_mode) {
  PreventCommandIfReadOnly(psprintf("%s()", get_func_name(fcinfo->flinfo->fn_oid)));
  if (PG_ARGISNULL(0))
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("source must not be null"));
  // This is checked before locking too, so that nobody can queue for a lock on another's table.
  require_owner(PG_GETARG_OID(0));
  Relation table = open_source(PG_GETARG_OID(0), lock_mode);
  require_owner(PG_GETARG_OID(0));
  return table;
}

// Fills in `keywords`, `pending_edits` and `bytes`, unless the role may not read the whole list.
void add_sizes(const Definition& definition, Relation table, Snapshot snapshot,
               std::span<NullableDatum, 3> sizes) {
  if (!definition.may_read_all(table)) return;
  const ListStore store(definition.installation, RelationGetRelid(table), AccessShareLock);
  const EditLog log = EditLog::read(store, definition, snapshot);
  store.close();
  if (log.is_due()) {
    prepare_for_requests();
    request_compaction(definition.installation.trigger_function, RelationGetRelid(table),
                       Cause::kSearch);
  }
  if (log.base && log.is_complete) {
    int64 keywords = log.base->entries;
    for (const Edit& edit : log.edits)
      keywords += edit.added.has_value() - edit.removed.has_value();
    sizes[0] = {Int64GetDatum(keywords), false};
  } else if (definition.sees_rows) {
    sizes[0] = {UInt64GetDatum(Contents::of(definition, table, snapshot).entries.size()), false};
  }
  const auto is_pending = [](const Edit& edit) { return edit.kind != Edit::Kind::kRename; };
  sizes[1] = {Int64GetDatum(std::ranges::count_if(log.edits, is_pending)), false};
  if (log.base && log.is_base_current) {
    const size_t bytes = toast_raw_datum_size(PointerGetDatum(log.base->automaton)) - VARHDRSZ;
    sizes[2] = {UInt64GetDatum(bytes), false};
  }
}

HeapTuple status_of(const Definition& definition, Relation table, Snapshot snapshot,
                    TupleDesc row_type) {
  std::array<NullableDatum, 3> sizes;
  sizes.fill({0, true});
  add_sizes(definition, table, snapshot, sizes);
  // A trigger that someone made by hand must not break the view for everyone.
  Datum options = 0;
  accepts([&] { options = DirectFunctionCall1(jsonb_in, CStringGetDatum(definition.options)); });
  std::array values{ObjectIdGetDatum(RelationGetRelid(table)),
                    CStringGetTextDatum(definition.kind),
                    options,
                    sizes[0].value,
                    sizes[1].value,
                    sizes[2].value};
  std::array nulls{false, false, options == 0, sizes[0].isnull, sizes[1].isnull, sizes[2].isnull};
  return heap_form_tuple(row_type, values.data(), nulls.data());
}

}  // namespace

AC_SQL_FUNCTION(ac_list) { return list_for_call(fcinfo->flinfo, PG_GETARG_OID(0)); }

AC_SQL_FUNCTION(ac_create_list) {
  // The lock keeps editors out, since their changes are not logged yet.
  Relation table = open_owned_source(fcinfo, ShareRowExclusiveLock);
  const Oid id = RelationGetRelid(table);
  for (const auto& [index, name] : {std::pair{1, "keyword_column"}, {6, "kind"}, {7, "options"}}) {
    if (PG_ARGISNULL(index))
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s must not be null", name));
  }
  Definition definition{Installation::of(fcinfo->flinfo->fn_oid),
                        pstrdup(RelationGetRelationName(table)),
                        text_to_cstring(PG_GETARG_TEXT_PP(6)),
                        DatumGetCString(DirectFunctionCall1(jsonb_out, PG_GETARG_DATUM(7))),
                        {}};
  for (int column = 0; column < Definition::kColumns; ++column)
    definition.names[column] = PG_ARGISNULL(1 + column) ? "" : NameStr(*PG_GETARG_NAME(1 + column));
  definition.examine(table, nullptr);
  if (definition.problem) definition.problem->raise();
  relation_close(table, NoLock);
  create_triggers(definition, id);
  table = open_source(id, ShareRowExclusiveLock);
  compact_in_statement(definition.installation, table, Purpose::kCreate);
  forget_dropped_lists(definition.installation);
  relation_close(table, NoLock);
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_refresh_list) {
  const Installation installation = Installation::of(fcinfo->flinfo->fn_oid);
  Relation table = open_owned_source(fcinfo, AccessShareLock);
  const Definition definition = Definition::require(installation, table, nullptr);
  if (definition.watch == Watch::kOnOrigin) {
    LockRelationOid(RelationGetRelid(table), ShareRowExclusiveLock);
    enable_triggers_always(installation, table);
  } else if (definition.watch == Watch::kDisabled) {
    ereport(WARNING, errmsg("the triggers of list \"%s\" are disabled", definition.table_name),
            errdetail("Each statement that searches with it reads the whole table."),
            errhint("Enable them, or call ac_create_list again."));
  }
  compact_in_statement(installation, table, Purpose::kRefresh);
  forget_dropped_lists(installation);
  relation_close(table, NoLock);
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_drop_list) {
  const Installation installation = Installation::of(fcinfo->flinfo->fn_oid);
  Relation table = open_owned_source(fcinfo, AccessExclusiveLock);
  const Oid id = RelationGetRelid(table);
  if (list_triggers(installation, id, nullptr).empty())
    Definition::require(installation, table, nullptr);
  relation_close(table, NoLock);
  drop_triggers(installation, id);
  forget_dropped_lists(installation);
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_list_trigger) {
  note_edit(fcinfo);
  PG_RETURN_POINTER(nullptr);
}

AC_SQL_FUNCTION(ac_list_ddl) {
  note_ddl(fcinfo);
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_list_status) {
  RowSet rows(fcinfo);
  TupleDesc row_type = result_row_type(fcinfo);
  const Installation installation = Installation::of(fcinfo->flinfo->fn_oid);
  Snapshot snapshot = GetActiveSnapshot();
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick lists", ALLOCSET_DEFAULT_SIZES);
  for (const Oid id : tables_with_lists(installation, snapshot)) {
    Relation table = try_relation_open(id, AccessShareLock);
    if (table == nullptr) continue;
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    const std::optional<Definition> definition =
        RELATION_IS_OTHER_TEMP(table) ? std::nullopt
                                      : Definition::find(installation, table, snapshot);
    HeapTuple row = definition ? status_of(*definition, table, snapshot, row_type) : nullptr;
    MemoryContextSwitchTo(caller);
    if (row != nullptr) call_core([&] { rows.add(row); });
    MemoryContextReset(scratch);
    relation_close(table, AccessShareLock);
  }
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_list_columns) {
  const Installation installation = Installation::of(fcinfo->flinfo->fn_oid);
  const ListTrigger* trigger = nullptr;
  // As in Definition::find(), a snapshot that is older than the list gets the present.
  for (Snapshot snapshot : {GetActiveSnapshot(), Snapshot{}}) {
    if (trigger == nullptr)
      trigger = defining_trigger(list_triggers(installation, PG_GETARG_OID(0), snapshot));
  }
  if (trigger == nullptr) PG_RETURN_NULL();
  std::array<Datum, Definition::kColumns> values;
  std::array<bool, Definition::kColumns> nulls;
  for (size_t i = 0; i < values.size(); ++i) {
    values[i] = DirectFunctionCall1(namein, CStringGetDatum(trigger->column_names()[i]));
    nulls[i] = *trigger->column_names()[i] == '\0';
  }
  return HeapTupleGetDatum(heap_form_tuple(result_row_type(fcinfo), values.data(), nulls.data()));
}

// This is the query of ac_list_cache itself, so that REFRESH keeps what is there. That command has
// locked all writers out, but its snapshot may be older than the lock.
AC_SQL_FUNCTION(ac_list_cache_rows) {
  RowSet rows(fcinfo);
  const Installation installation = Installation::of(fcinfo->flinfo->fn_oid);
  require_owner(installation.store);
  for (HeapTuple row : ListStore::all_rows(installation, push_latest_snapshot()))
    call_core([&] { rows.add(row); });
  PopActiveSnapshot();
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_list_data_in) {
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("cannot accept a value of type ac_list_data"));
}

// An error here would stop any tool that reads every relation.
AC_SQL_FUNCTION(ac_list_data_out) { PG_RETURN_CSTRING(pstrdup("(hidden)")); }

}  // namespace ac::pg

// The SQL functions for lists. None of them changes role: the cache is read and written directly,
// after the checks here, and nothing that a user defines is run on the way.
#include "pg/lists/accepts.h"
#include "pg/lists/compaction.h"
#include "pg/lists/editing.h"
#include "pg/lists/list_version.h"
#include "pg/lists/triggers.h"
#include "pg/values/results.h"

extern "C" {
#include "access/detoast.h"
#include "access/htup_details.h"
#include "access/relation.h"
#include "catalog/objectaddress.h"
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

// What a call of ac_list keeps from row to row.
struct ListSite {
  Moment moment;
  uint64 serial;
  MemoryContext context;
  Datum automaton;
};

[[gnu::noinline]] void update(ListSite& site, FmgrInfo* call, Oid table, Snapshot snapshot) {
  const ListVersion& version = ListVersion::of(call->fn_oid, table, snapshot);
  if (version.serial() != site.serial) {
    MemoryContext context =
        AllocSetContextCreate(CurrentMemoryContext, "aho_corasick list use", ALLOCSET_SMALL_SIZES);
    site.automaton = version.open(context);
    MemoryContextSetParent(context, call->fn_mcxt);
    // The caller may hold the last result for as long as it would hold this one.
    if (site.context != nullptr) MemoryContextSetParent(site.context, CurrentMemoryContext);
    site.context = context;
    site.serial = version.serial();
  }
  site.moment = Moment::of(table, snapshot);
}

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
  // Before too, so that nobody can queue for a lock on another's table.
  require_owner(PG_GETARG_OID(0));
  Relation table = open_source(PG_GETARG_OID(0), lock_mode);
  require_owner(PG_GETARG_OID(0));
  return table;
}

// The columns of ac_lists from `keywords` on, which are NULL for a role that cannot search.
void add_sizes(const Definition& definition, Relation table, Snapshot snapshot,
               std::span<NullableDatum, 3> sizes) {
  if (definition.problem || definition.refusal_to_read(table)) return;
  ListStore store(definition.installation, RelationGetRelid(table), AccessShareLock);
  const std::optional<StoredBase> base = store.base(snapshot);
  const Growing<Edit> edits = store.edits(snapshot, base ? base->horizon : 0);
  store.close();
  sizes[1] = {UInt64GetDatum(edits.size()), false};
  int64 keywords = -1;
  if (base && is_trusted(base, definition)) {
    const size_t bytes = toast_raw_datum_size(PointerGetDatum(base->automaton)) - VARHDRSZ;
    sizes[2] = {UInt64GetDatum(bytes), false};
    if (std::none_of(edits.begin(), edits.end(), std::mem_fn(&Edit::is_marker))) {
      keywords = base->entries;
      for (const Edit& edit : edits)
        keywords += (edit.added != nullptr) - (edit.removed != nullptr);
    }
  }
  if (keywords < 0) keywords = std::ssize(Contents::of(definition, table, snapshot).entries);
  sizes[0] = {Int64GetDatum(keywords), false};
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

AC_SQL_FUNCTION(ac_list) {
  FmgrInfo* const call = fcinfo->flinfo;
  if (call->fn_extra == nullptr) [[unlikely]]
    call->fn_extra = MemoryContextAllocZero(call->fn_mcxt, sizeof(ListSite));
  ListSite& site = *static_cast<ListSite*>(call->fn_extra);
  const Oid table = PG_GETARG_OID(0);
  if (!ActiveSnapshotSet()) [[unlikely]]
    elog(ERROR, "ac_list needs a snapshot");
  Snapshot snapshot = GetActiveSnapshot();
  if (site.moment != Moment::of(table, snapshot)) [[unlikely]]
    update(site, call, table, snapshot);
  return site.automaton;
}

AC_SQL_FUNCTION(ac_create_list) {
  // Editors must have finished, and wait: their changes are not logged yet.
  Relation table = open_owned_source(fcinfo, ShareRowExclusiveLock);
  const Oid id = RelationGetRelid(table);
  for (const auto& [index, name] : {std::pair{1, "keyword_column"}, {6, "kind"}, {7, "options"}}) {
    if (PG_ARGISNULL(index))
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s must not be null", name));
  }
  Definition definition{*Installation::of(fcinfo->flinfo->fn_oid),
                        pstrdup(RelationGetRelationName(table)),
                        text_to_cstring(PG_GETARG_TEXT_PP(6)),
                        DatumGetCString(DirectFunctionCall1(jsonb_out, PG_GETARG_DATUM(7))),
                        {}};
  for (int column = 0; column < Definition::kColumns; ++column)
    definition.names[column] = PG_ARGISNULL(1 + column) ? "" : NameStr(*PG_GETARG_NAME(1 + column));
  definition.examine(table);
  if (definition.problem) definition.problem->raise();
  relation_close(table, NoLock);
  create_triggers(definition, id);
  table = open_source(id, ShareRowExclusiveLock);
  fold_now(definition.installation, table, ListCompiler::Warnings::kShown);
  relation_close(table, NoLock);
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_refresh_list) {
  const Installation installation = *Installation::of(fcinfo->flinfo->fn_oid);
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
  fold_now(installation, table, ListCompiler::Warnings::kHidden);
  relation_close(table, NoLock);
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_drop_list) {
  const Installation installation = *Installation::of(fcinfo->flinfo->fn_oid);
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

AC_SQL_FUNCTION(ac_list_status) {
  RowSet rows(fcinfo);
  TupleDesc row_type = result_row_type(fcinfo);
  const Installation installation = *Installation::of(fcinfo->flinfo->fn_oid);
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

}  // namespace ac::pg

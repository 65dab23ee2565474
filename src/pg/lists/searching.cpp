#include "pg/lists/searching.h"

#include "pg/calls/fixed_arguments.h"
#include "pg/lists/row_security.h"

extern "C" {
#include "access/relation.h"
#include "access/xact.h"
#include "utils/rel.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {
namespace {

// What a call of ac_list keeps from row to row.
struct ListSite {
  // This is valid if the site is part of one statement. It then has one snapshot for life, and the
  // privileges of the role that started it, as a scan of the table would.
  Oid statement_role;
  // The automaton serves again for the same table within a statement. Otherwise, as in a PL/pgSQL
  // expression, it serves for the same moment, which is left blank under row security.
  std::optional<Oid> table;
  Moment moment;
  uint64 serial;  // of the ListVersion, or 0
  MemoryContext context;
  Datum automaton;
};

// The table is locked after the statement took its snapshot, so the statement may have waited for a
// TRUNCATE or a rewrite. A plain query locks first, and under READ COMMITTED it sees the new rows.
// So in that case this pushes a newer snapshot, and returns true.
bool push_snapshot_after_reload(Relation table, Snapshot snapshot) {
  const auto sees_storage = [&](Snapshot viewer) {
    return storage_seen(RelationGetRelid(table), viewer) == table->rd_rel->relfilenode;
  };
  if (IsolationUsesXactSnapshot() || sees_storage(snapshot)) return false;
  if (sees_storage(push_fresh_snapshot(snapshot->curcid))) return true;
  // This transaction did it, after opening a cursor. The cursor keeps the list that it had.
  PopActiveSnapshot();
  return false;
}

// Gives the site the result of open(context).
template <class Open>
void replace_automaton(ListSite& site, FmgrInfo* call, MemoryContext per_row, Open open) {
  MemoryContext context =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick list use", ALLOCSET_SMALL_SIZES);
  site.automaton = open(context);
  MemoryContextSetParent(context, call->fn_mcxt);
  // The caller may hold the last result for as long as it would hold this one.
  if (site.context != nullptr) MemoryContextSetParent(site.context, per_row);
  site.context = context;
}

// Returns the list's version. For a role under row security, it calls use_rows(list) instead and
// returns null.
template <class UseRows>
const ListVersion* read_list(Oid function, Snapshot snapshot, const Moment& moment,
                             UseRows use_rows) {
  Relation table = open_source(moment.table, AccessShareLock);
  const Installation installation = Installation::of(function);
  const ListStore store(installation, moment.table, AccessShareLock);
  const bool has_pushed = push_snapshot_after_reload(table, snapshot);
  if (has_pushed) snapshot = GetActiveSnapshot();
  const Definition definition = Definition::require(installation, table, snapshot);
  if (const std::optional<Problem> refusal = definition.refusal_to_search(table, moment.role))
    refusal->raise();
  Moment::set_apart_from_next(table);
  const OpenList list{table, snapshot, definition, store};
  const ListVersion* version = nullptr;
  if (check_enable_rls(moment.table, moment.role, true) != RLS_ENABLED) {
    version = &ListVersion::of(list, moment);
  } else if (moment.role == GetUserId()) {
    use_rows(list);
  } else {
    // The policies would have to run as the other role, under this one's settings.
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("row security on list \"%s\" applies to the role that opened this cursor",
                   definition.table_name),
            errhint("Fetch as that role, or have it return the rows in place of a cursor."));
  }
  if (has_pushed) PopActiveSnapshot();
  store.close();
  relation_close(table, NoLock);
  return version;
}

[[gnu::noinline]] void update(ListSite& site, FmgrInfo* call, Snapshot snapshot,
                              const Moment& moment) {
  MemoryContext per_row = CurrentMemoryContext;
  site.table.reset();
  site.moment = {};
  const uint64 serial = std::exchange(site.serial, 0);
  in_scratch_memory([&] {
    const ListVersion* version = ListVersion::recall(moment);
    if (version == nullptr) {
      version = read_list(call->fn_oid, snapshot, moment, [&](const OpenList& list) {
        replace_automaton(site, call, per_row,
                          [&](MemoryContext context) { return open_visible_rows(list, context); });
      });
    }
    if (version == nullptr) return;
    if (version->serial() != serial) {
      replace_automaton(site, call, per_row,
                        [&](MemoryContext context) { return version->open(context); });
    }
    site.serial = version->serial();
    site.moment = moment;
  });
  if (OidIsValid(site.statement_role)) site.table = moment.table;
}

}  // namespace

Datum list_for_call(FmgrInfo* call, Oid table) {
  if (call->fn_extra == nullptr) [[unlikely]] {
    call->fn_extra = new (MemoryContextAlloc(call->fn_mcxt, sizeof(ListSite)))
        ListSite{role_of_statement(call), {}, {}, 0, nullptr, 0};
  }
  ListSite& site = *static_cast<ListSite*>(call->fn_extra);
  if (site.table == table) [[likely]]
    return site.automaton;
  if (!ActiveSnapshotSet()) [[unlikely]]
    elog(ERROR, "ac_list needs a snapshot");
  Snapshot snapshot = GetActiveSnapshot();
  const Moment moment = Moment::of(
      table, snapshot, OidIsValid(site.statement_role) ? site.statement_role : GetUserId());
  if (site.moment != moment) update(site, call, snapshot, moment);
  return site.automaton;
}

}  // namespace ac::pg

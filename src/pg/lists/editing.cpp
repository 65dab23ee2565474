#include "pg/lists/editing.h"

#include "pg/lists/compaction.h"
#include "pg/lists/entry_checks.h"
#include "pg/lists/list_store.h"

extern "C" {
#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/pg_am_d.h"
#include "catalog/pg_inherits.h"
#include "commands/trigger.h"
#include "storage/predicate.h"
#include "utils/rel.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

// A command that changes more rows than this leaves one marker for the rest.
constexpr size_t kMostLoggedRows = 1000;

// What a row trigger keeps through its statement.
struct Editor {
  Oid table;
  Definition definition;
  // The statement trigger is called with the same two.
  MemoryContext context;
  SubTransactionId subtransaction;
  // None fires for what comes through a parent table, or from logical replication.
  bool expects_statement_trigger;
  std::optional<EntryChecks> checks{};

  CommandId command = InvalidCommandId;
  size_t logged_rows = 0;
  bool has_marked = false;

  Editor* earlier = nullptr;
  MemoryContextCallback on_end{};
};
static_assert(std::is_trivially_destructible_v<Editor>);

// Of those whose memory still exists.
Editor* latest_editor = nullptr;

void forget(void* editor) {
  Editor** link = &latest_editor;
  while (*link != editor) link = &(*link)->earlier;
  *link = (*link)->earlier;
}

Editor* start_editing(FmgrInfo* call, Relation table) {
  MemoryContext caller = MemoryContextSwitchTo(call->fn_mcxt);
  const std::optional<Definition> definition =
      Definition::find(*Installation::of(call->fn_oid), table, nullptr);
  if (!definition) elog(ERROR, "a list's trigger is missing from the catalog");
  const Oid id = RelationGetRelid(table);
  auto* const editor = new (palloc(sizeof(Editor)))
      Editor{id, *definition, call->fn_mcxt, GetCurrentSubTransactionId(),
             definition->watch == Watch::kAlways && !has_superclass(id) &&
                 SessionReplicationRole != SESSION_REPLICATION_ROLE_REPLICA};
  editor->on_end.func = forget;
  editor->on_end.arg = editor;
  editor->earlier = std::exchange(latest_editor, editor);
  MemoryContextRegisterResetCallback(call->fn_mcxt, &editor->on_end);
  MemoryContextSwitchTo(caller);
  if (definition->watch <= Watch::kOnOrigin) fold_at_commit(definition->installation, id);
  return editor;
}

void append(const Installation& installation, Relation table, const Entry* removed,
            const Entry* added, CommandId command) {
  ListStore store(installation, RelationGetRelid(table), RowExclusiveLock);
  store.add_edit(removed, added, command);
  store.close();
  // For a serializable search that came after the row had changed, and before the log had.
  CheckForSerializableConflictIn(table, nullptr, InvalidBlockNumber);
}

CommandId command_of(const TriggerData& event) {
  if (TRIGGER_FIRED_BY_DELETE(event.tg_event))
    return HeapTupleHeaderGetCmax(event.tg_trigtuple->t_data);
  HeapTupleHeader row =
      (TRIGGER_FIRED_BY_UPDATE(event.tg_event) ? event.tg_newtuple : event.tg_trigtuple)->t_data;
  // As COPY FREEZE writes it.
  return HeapTupleHeaderXminFrozen(row) ? GetCurrentCommandId(true) : HeapTupleHeaderGetCmin(row);
}

// With neither entry, it leaves a marker.
void log_row(Editor& editor, const TriggerData& event, const Entry* removed, const Entry* added) {
  if (editor.definition.watch != Watch::kAlways) return;
  const CommandId command = command_of(event);
  if (std::exchange(editor.command, command) != command) {
    editor.logged_rows = 0;
    editor.has_marked = false;
  }
  if (editor.has_marked) return;
  // An exception bears on the base's entries too.
  const auto is_exception = [](const Entry* entry) { return entry && entry->is_exception; };
  if (is_exception(removed) || is_exception(added) || ++editor.logged_rows > kMostLoggedRows)
    removed = added = nullptr;
  editor.has_marked = removed == nullptr && added == nullptr;
  append(editor.definition.installation, event.tg_relation, removed, added, command);
}

// Whether an update has written the keyword itself, and not kept or computed it.
bool supplies_keyword(const Definition& definition, Relation table, const Entry& removed,
                      const Entry& added) {
  const int column = definition.numbers[Definition::kKeyword] - 1;
  if (TupleDescAttr(RelationGetDescr(table), column)->attgenerated != '\0') return false;
  return removed.keyword == nullptr || added.keyword == nullptr ||
         contents_of(removed.keyword) != contents_of(added.keyword);
}

void note_row(Editor& editor, const TriggerData& event) {
  const Definition& definition = editor.definition;
  // The table stays editable while its list is out of order.
  if (definition.problem) return log_row(editor, event, nullptr, nullptr);
  std::optional<Entry> removed;
  std::optional<Entry> added;
  if (!TRIGGER_FIRED_BY_INSERT(event.tg_event))
    removed = Entry::of_row(definition, event.tg_trigslot);
  if (TRIGGER_FIRED_BY_DELETE(event.tg_event)) return log_row(editor, event, &*removed, nullptr);

  TupleTableSlot* const row = removed ? event.tg_newslot : event.tg_trigslot;
  if (removed && compare(*removed, Entry::of_row(definition, row)) == 0) return;
  MemoryContext caller = MemoryContextSwitchTo(editor.context);
  if (!editor.checks) editor.checks.emplace(definition, event.tg_relation);
  MemoryContextSwitchTo(editor.checks->context());
  added = Entry::of_row(definition, row);
  MemoryContextSwitchTo(caller);
  log_row(editor, event, removed ? &*removed : nullptr, &*added);
  // Warnings quote the keyword.
  if (removed && editor.checks->shows_warnings() &&
      !supplies_keyword(definition, event.tg_relation, *removed, *added) &&
      definition.refusal_to_read(event.tg_relation)) {
    editor.checks->hide_warnings();
  }
  editor.checks->add(*added, !removed || removed->key != added->key || removed->is_exception);
  if (!editor.expects_statement_trigger || editor.checks->is_full()) editor.checks->check_entries();
}

void note_statement(FmgrInfo* call, const TriggerData& event) {
  Relation table = event.tg_relation;
  if (TRIGGER_FIRED_BY_TRUNCATE(event.tg_event)) {
    if (!RelationIsPermanent(table)) return;
    // New storage would tell too, but a table that is new in this transaction keeps its own.
    const Installation installation = *Installation::of(call->fn_oid);
    append(installation, table, nullptr, nullptr, GetCurrentCommandId(true));
    return fold_at_commit(installation, RelationGetRelid(table));
  }
  for (Editor* editor = latest_editor; editor != nullptr; editor = editor->earlier) {
    if (editor->table != RelationGetRelid(table) || editor->context != call->fn_mcxt ||
        editor->subtransaction != GetCurrentSubTransactionId() || !editor->checks) {
      continue;
    }
    editor->checks->check_entries();
    editor->checks->check_ids(table);
  }
}

}  // namespace

void note_edit(FunctionCallInfo fcinfo) {
  const auto* const event = reinterpret_cast<TriggerData*>(fcinfo->context);
  if (!CALLED_AS_TRIGGER(fcinfo) || !TRIGGER_FIRED_AFTER(event->tg_event) ||
      event->tg_relation->rd_rel->relkind != RELKIND_RELATION) {
    ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
            errmsg("ac_list_trigger is only for the triggers that ac_create_list makes"),
            errhint("Drop the trigger, and call ac_create_list."));
  }
  // Such a table is refused as a list, and its storage will be new if it becomes one again.
  if (event->tg_relation->rd_rel->relam != HEAP_TABLE_AM_OID) return;
  FmgrInfo* const call = fcinfo->flinfo;
  if (TRIGGER_FIRED_FOR_STATEMENT(event->tg_event)) return note_statement(call, *event);
  if (call->fn_extra == nullptr) call->fn_extra = start_editing(call, event->tg_relation);
  note_row(*static_cast<Editor*>(call->fn_extra), *event);
}

}  // namespace ac::pg

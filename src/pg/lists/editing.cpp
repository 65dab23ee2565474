#include "pg/lists/editing.h"

#include "pg/lists/compaction.h"
#include "pg/lists/edit_log.h"
#include "pg/lists/entry_checks.h"
#include "pg/lists/own_edits.h"

extern "C" {
#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/pg_am_d.h"
#include "catalog/pg_inherits.h"
#include "commands/trigger.h"
#include "replication/logicalworker.h"
#include "storage/predicate.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

// A command that changes more rows than this is a bulk change. It leaves one marker for the rest.
constexpr size_t kMostLoggedRows = 1000;
// So is a batch of this many rows, if its transaction has changed more than that and is to compile.
constexpr size_t kFewestRowsInBatch = 100;

// What a row trigger keeps through its statement.
struct Editor {
  // How far the triggers have got with the rows of one command.
  struct Command {
    CommandId id = InvalidCommandId;
    size_t rows = 0;
    bool has_marked = false;
    bool has_compiled = false;
  };

  Oid table;
  Definition definition;
  OwnEdits& own;
  // The statement trigger is called with the same two.
  MemoryContext context;
  SubTransactionId subtransaction;
  // No statement trigger fires for rows that come through a parent table, or from a subscription.
  bool expects_statement_trigger;
  std::optional<EntryChecks> checks{};
  Command command{};
  // If the bulk change did not compile, this waits for the checks, which may name the row at fault.
  const ErrorData* failure = nullptr;

  Editor* earlier = nullptr;
  MemoryContextCallback on_end{};
};
static_assert(std::is_trivially_destructible_v<Editor>);

// This heads the chain of editors whose memory still exists.
Editor* latest_editor = nullptr;

void forget(void* editor) {
  Editor** link = &latest_editor;
  while (*link != editor) link = &(*link)->earlier;
  *link = (*link)->earlier;
}

Editor* start_editing(FmgrInfo* call, Relation table) {
  MemoryContext caller = MemoryContextSwitchTo(call->fn_mcxt);
  const std::optional<Definition> definition =
      Definition::find(Installation::of(call->fn_oid), table, nullptr);
  if (!definition) elog(ERROR, "a list's trigger is missing from the catalog");
  const Oid id = RelationGetRelid(table);
  auto* const editor = new (palloc(sizeof(Editor)))
      Editor{id,
             *definition,
             OwnEdits::of(definition->installation, id),
             call->fn_mcxt,
             GetCurrentSubTransactionId(),
             definition->watch == Watch::kAlways && !has_superclass(id) &&
                 SessionReplicationRole != SESSION_REPLICATION_ROLE_REPLICA};
  editor->on_end.func = forget;
  editor->on_end.arg = editor;
  editor->earlier = std::exchange(latest_editor, editor);
  MemoryContextRegisterResetCallback(call->fn_mcxt, &editor->on_end);
  MemoryContextSwitchTo(caller);
  return editor;
}

// Counts an edit, and has a worker requested at commit if the list is then due.
void count_edit(const Definition& definition, OwnEdits& own, bool is_marker) {
  if (!own.edits_until_due) {
    const ListStore store(definition.installation, own.table, AccessShareLock);
    own.edits_until_due =
        EditLog::glance(store, definition, push_fresh_snapshot(GetCurrentCommandId(false)))
            .edits_until_due;
    PopActiveSnapshot();
    store.close();
  }
  own.needs_worker |= --*own.edits_until_due <= 0 || (is_marker && !definition.problem);
}

void append(const Definition& definition, OwnEdits& own, Relation table, const Edit& edit,
            CommandId command) {
  if (definition.watch > Watch::kOnOrigin) return;
  count_edit(definition, own, edit.kind == Edit::Kind::kMarker);
  if (definition.watch != Watch::kAlways) return;
  const ListStore store(definition.installation, own.table, RowExclusiveLock);
  store.add_edit(edit, command);
  store.close();
  // A serializable search may have come after the row had changed, and before the log had.
  CheckForSerializableConflictIn(table, nullptr, InvalidBlockNumber);
}

// Returns the command that changed the row, or nothing for a row that COPY FREEZE wrote.
std::optional<CommandId> command_of(const TriggerData& event) {
  if (TRIGGER_FIRED_BY_DELETE(event.tg_event))
    return HeapTupleHeaderGetCmax(event.tg_trigtuple->t_data);
  HeapTupleHeader row =
      (TRIGGER_FIRED_BY_UPDATE(event.tg_event) ? event.tg_newtuple : event.tg_trigtuple)->t_data;
  if (HeapTupleHeaderXminFrozen(row)) return std::nullopt;
  return HeapTupleHeaderGetCmin(row);
}

// Row triggers fire after their command has changed all its rows, so a compile here includes them
// all. It is part of the statement, and so obeys statement_timeout.
void compile_bulk_change(Editor& editor, const TriggerData& event) {
  editor.command.has_compiled = true;
  MemoryContext caller = MemoryContextSwitchTo(editor.context);
  const ErrorData* const error =
      compact_in_statement(editor.definition.installation, event.tg_relation, Purpose::kBulkChange);
  MemoryContextSwitchTo(caller);
  if (error == nullptr) return;
  // Any other change may be a step towards mending a list that is too large already.
  if (TRIGGER_FIRED_BY_INSERT(event.tg_event) &&
      error->sqlerrcode == ERRCODE_PROGRAM_LIMIT_EXCEEDED) {
    ereport(ERROR, errcode(error->sqlerrcode),
            errmsg("the new rows would make list \"%s\" too large", editor.definition.table_name),
            errdetail("%s", error->message),
            error->hint != nullptr ? errhint("%s", error->hint) : 0);
  }
  editor.failure = error;
}

void log_row(Editor& editor, const TriggerData& event, Edit edit) {
  const std::optional<CommandId> known = command_of(event);
  Editor::Command& command = editor.command;
  // The rows of one COPY FREEZE count as one command, under the id that is current at the first.
  if (known ? command.id != *known : command.id == InvalidCommandId)
    command = {known ? *known : GetCurrentCommandId(true)};
  --editor.own.rows_until_compile;
  ++command.rows;
  ++editor.own.rows_changed;
  const bool is_bulk =
      command.rows > kMostLoggedRows ||
      (command.rows >= kFewestRowsInBatch && editor.own.rows_changed > kMostLoggedRows &&
       editor.own.rows_until_compile <= 0);
  if (!command.has_marked) {
    // An exception bears on the base's entries too.
    const auto is_exception = [](const std::optional<Entry>& entry) {
      return entry && entry->is_exception;
    };
    // A base that was stored while this trigger was queued may include the row already.
    const bool may_be_in_base = !known || *known < editor.own.compacted_before;
    if (is_bulk || may_be_in_base || is_exception(edit.removed) || is_exception(edit.added))
      edit = {};
    command.has_marked = edit.kind == Edit::Kind::kMarker;
    append(editor.definition, editor.own, event.tg_relation, edit, command.id);
  }
  if (is_bulk && !command.has_compiled && editor.own.rows_until_compile <= 0 &&
      !editor.definition.problem) {
    compile_bulk_change(editor, event);
  }
}

uint64 hash_of_enum_label(const Definition& definition, TupleTableSlot* row) {
  if (definition.types[Definition::kLabel] != ANYENUMOID) return 0;
  bool is_null = false;
  const Datum label = slot_getattr(row, definition.numbers[Definition::kLabel], &is_null);
  return is_null ? 0 : definition.enum_label(DatumGetObjectId(label)).hash();
}

// True if an update has written the keyword itself, and not kept or computed it.
bool supplies_keyword(const Definition& definition, Relation table, const Entry& removed,
                      const Entry& added) {
  const int column = definition.numbers[Definition::kKeyword] - 1;
  if (TupleDescAttr(RelationGetDescr(table), column)->attgenerated != '\0') return false;
  return removed.keyword == nullptr || added.keyword == nullptr ||
         contents_of(removed.keyword) != contents_of(added.keyword);
}

// Runs the checks that have waited for the end of the statement, or of the row if there is no
// statement trigger to come.
void finish_checks(Editor& editor, Relation table) {
  if (editor.checks) {
    editor.checks->check_entries();
    // A subscription gets a statement's rows one by one, so ids that swap are briefly there twice.
    if (!IsLogicalWorker()) editor.checks->check_ids(table);
  }
  if (const ErrorData* const failure = std::exchange(editor.failure, nullptr))
    warn_of_failure(editor.definition, table, *failure);
}

void note_row(Editor& editor, const TriggerData& event) {
  const Definition& definition = editor.definition;
  Relation table = event.tg_relation;
  ++editor.own.triggers_fired;
  // The table stays editable while its list is out of order.
  if (definition.problem) return log_row(editor, event, {});
  Edit edit{Edit::Kind::kChange, definition.signature.columns};
  if (!TRIGGER_FIRED_BY_INSERT(event.tg_event)) {
    edit.removed = Entry::of_row(definition, event.tg_trigslot);
    edit.hashes[0] = hash_of_enum_label(definition, event.tg_trigslot);
  }
  if (TRIGGER_FIRED_BY_DELETE(event.tg_event)) {
    log_row(editor, event, edit);
    if (editor.failure != nullptr) finish_checks(editor, table);
    return;
  }
  const std::optional<Entry>& removed = edit.removed;
  TupleTableSlot* const row = removed ? event.tg_newslot : event.tg_trigslot;
  const Entry added = Entry::of_row(definition, row);
  edit.added = added;
  edit.hashes[1] = hash_of_enum_label(definition, row);
  if (removed && compare(*removed, added) == 0 && edit.hashes[0] == edit.hashes[1]) return;
  log_row(editor, event, edit);

  if (!editor.checks) {
    MemoryContext caller = MemoryContextSwitchTo(editor.context);
    editor.checks.emplace(definition, table);
    MemoryContextSwitchTo(caller);
  }
  EntryChecks& checks = *editor.checks;
  // Warnings quote the keyword.
  if (removed && checks.shows_warnings() && !supplies_keyword(definition, table, *removed, added) &&
      !definition.may_read_all(table)) {
    checks.hide_warnings();
  }
  checks.add(added, !removed || removed->key != added.key || removed->is_exception,
             editor.command.id);
  if (!editor.expects_statement_trigger) {
    finish_checks(editor, table);
  } else if (checks.is_full()) {
    checks.check_entries();
  }
}

void note_truncation(const Installation& installation, Relation table) {
  const std::optional<Definition> definition = Definition::find(installation, table, nullptr);
  if (!definition) return;
  OwnEdits& own = OwnEdits::of(installation, RelationGetRelid(table));
  ++own.triggers_fired;
  const CommandId command = GetCurrentCommandId(true);
  own.add_truncation(command);
  own.rows_until_compile = 0;
  // A new file would tell too, but a table that is new in this transaction keeps its own.
  append(*definition, own, table, {}, command);
  // An empty list is quick to compile, and lets the rows that follow be logged.
  if (definition->watch == Watch::kAlways && !definition->problem)
    compact_in_statement(installation, table, Purpose::kTruncate);
}

void note_statement(FmgrInfo* call, const TriggerData& event) {
  Relation table = event.tg_relation;
  if (TRIGGER_FIRED_BY_TRUNCATE(event.tg_event))
    return note_truncation(Installation::of(call->fn_oid), table);
  for (Editor* editor = latest_editor; editor != nullptr; editor = editor->earlier) {
    if (editor->context == call->fn_mcxt && editor->table == RelationGetRelid(table) &&
        editor->subtransaction == GetCurrentSubTransactionId()) {
      finish_checks(*editor, table);
    }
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

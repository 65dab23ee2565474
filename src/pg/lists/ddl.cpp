#include "pg/lists/ddl.h"

#include "pg/lists/compaction.h"
#include "pg/lists/edit_log.h"
#include "pg/lists/own_edits.h"
#include "pg/lists/triggers.h"

extern "C" {
#include "access/htup_details.h"
#include "access/relation.h"
#include "access/sysattr.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_inherits.h"
#include "commands/event_trigger.h"
#include "storage/lock.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

// Every command that can bear on a list takes at least ShareUpdateExclusiveLock on its table.
bool is_locked_for_ddl(Oid table) {
  LOCKTAG tag;
  SET_LOCKTAG_RELATION(tag, MyDatabaseId, table);
  for (LOCKMODE mode = ShareUpdateExclusiveLock; mode <= AccessExclusiveLock; ++mode) {
#if PG_VERSION_NUM >= 170000
    if (LockHeldByMe(&tag, mode, false)) return true;
#else
    if (LockHeldByMe(&tag, mode)) return true;
#endif
  }
  return false;
}

// True if the current transaction has rewritten or truncated the table.
bool has_new_file(Relation table) {
#if PG_VERSION_NUM >= 160000
  return table->rd_firstRelfilelocatorSubid != InvalidSubTransactionId;
#else
  return table->rd_firstRelfilenodeSubid != InvalidSubTransactionId;
#endif
}

const RenameStmt* as_column_rename(const Node* command) {
  if (!IsA(command, RenameStmt)) return nullptr;
  const auto* const rename = reinterpret_cast<const RenameStmt*>(command);
  return rename->renameType == OBJECT_COLUMN || rename->renameType == OBJECT_ATTRIBUTE ? rename
                                                                                       : nullptr;
}

// Finds the tables that a command may have changed. It looks at every list only for the rare
// commands that do not name them, since a restore runs very many of the others.
class Targets {
 public:
  Targets(const Installation& installation, Node* command) : installation_(installation) {
    if (const RenameStmt* const rename = as_column_rename(command)) {
      add(rename->relation, true);
    } else if (IsA(command, AlterTableStmt)) {
      add_altered(*castNode(AlterTableStmt, command));
    } else if (IsA(command, CreateStmt) || IsA(command, CreateForeignTableStmt)) {
      const List* const parents = reinterpret_cast<CreateStmt*>(command)->inhRelations;
      for (int i = 0; i < list_length(parents); ++i)
        add(list_nth_node(RangeVar, parents, i), false);
    } else if (IsA(command, CreateTrigStmt)) {
      add(castNode(CreateTrigStmt, command)->relation, false);
    } else if (IsA(command, DropOwnedStmt) ||
               (IsA(command, DropStmt) && castNode(DropStmt, command)->behavior == DROP_CASCADE)) {
      add_every_list();
    }
  }

  const Growing<Oid>& tables() const { return tables_; }

 private:
  void add_altered(const AlterTableStmt& command) {
    bool reaches_children = false;
    for (int i = 0; i < list_length(command.cmds); ++i) {
      const AlterTableCmd* const part = list_nth_node(AlterTableCmd, command.cmds, i);
      if (part->subtype == AT_AddInherit) add(castNode(RangeVar, part->def), false);
      reaches_children |= part->subtype == AT_DropColumn || part->subtype == AT_AlterColumnType;
    }
    add(command.relation, reaches_children);
  }

  void add(const RangeVar* name, bool with_children) {
    const Oid table = RangeVarGetRelid(name, NoLock, true);
    if (!OidIsValid(table)) return;
    // A change to a composite type reaches the tables that were created OF it.
    if (get_rel_relkind(table) == RELKIND_COMPOSITE_TYPE) return add_every_list();
    if (!with_children) return tables_.push_back(table);
    const List* const family = find_all_inheritors(table, NoLock, nullptr);
    for (int i = 0; i < list_length(family); ++i) tables_.push_back(list_nth_oid(family, i));
  }

  void add_every_list() { tables_ = tables_with_lists(installation_, nullptr); }

  const Installation& installation_;
  Growing<Oid> tables_;
};

void follow_rename(const Definition& before, Relation table, const RenameStmt& rename) {
  const Installation& installation = before.installation;
  const Oid id = RelationGetRelid(table);
  if (get_attnum(id, rename.subname) != InvalidAttrNumber ||
      get_attnum(id, rename.newname) == InvalidAttrNumber ||
      !rename_in_trigger(installation, table, rename.subname, rename.newname) ||
      before.watch != Definition::Watch::kAlways) {
    return;
  }
  const std::optional<Definition> after = Definition::find(installation, table, nullptr);
  if (!after) return;
  const ListStore store(installation, id, RowExclusiveLock);
  store.add_edit({.kind = Edit::Kind::kRename,
                  .hashes = {before.signature.triggers, after->signature.triggers}},
                 GetCurrentCommandId(true));
  store.close();
}

void review(const Installation& installation, Relation table, const Node* command) {
  const Oid id = RelationGetRelid(table);
  Snapshot snapshot = push_latest_snapshot();
  const std::optional<Definition> definition = Definition::find(installation, table, nullptr);
  if (definition && definition->problem) {
    const Problem& problem = *definition->problem;
    ereport(WARNING, errcode(problem.sqlstate),
            errmsg("searches with list \"%s\" will fail", definition->table_name),
            errdetail("%s", problem.message), errhint("%s", problem.hint));
  } else if (definition && !IsA(command, CreateTrigStmt)) {
    // A restore creates each trigger and then alters it, so a worker would come too early above.
    const ListStore store(installation, id, AccessShareLock);
    const EditLog log = EditLog::glance(store, *definition, snapshot);
    store.close();
    if (log.is_due()) OwnEdits::of(installation, id).needs_worker = true;
    // ALTER COLUMN ... USING can change every row, and no trigger has checked them.
    if (log.base && log.base->signature.storage != definition->signature.storage &&
        has_new_file(table)) {
      if (const ErrorData* error = compact_in_statement(installation, table, Purpose::kBulkChange))
        warn_of_failure(*definition, table, *error);
    }
  }
  PopActiveSnapshot();
}

// The keywords in ac_list_cache cannot be shown, but SELECT would let a role test guesses of them,
// by how well they compress together. So a GRANT ... ON ALL TABLES leaves the cache out.
void revoke_select_on_cache(const Installation& installation) {
  Growing<Oid> readers;
  HeapTuple relation = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(installation.store));
  if (relation == nullptr) return;
  const FormData_pg_class* const form = reinterpret_cast<Form_pg_class>(GETSTRUCT(relation));
  // No other role can have granted it.
  if (!has_privs_of_role(GetUserId(), form->relowner)) return;
  const auto note_readers = [&](int cache, HeapTuple row, AttrNumber column) {
    bool is_null = true;
    const Datum value = row == nullptr ? 0 : SysCacheGetAttr(cache, row, column, &is_null);
    if (is_null) return;
    Acl* const acl = DatumGetAclP(value);
    for (const AclItem& item : std::span(ACL_DAT(acl), ACL_NUM(acl))) {
      if ((ACLITEM_GET_PRIVS(item) & ACL_SELECT) != 0 && item.ai_grantee != form->relowner)
        readers.push_back(item.ai_grantee);
    }
  };
  note_readers(RELOID, relation, Anum_pg_class_relacl);
  for (int16 number = FirstLowInvalidHeapAttributeNumber + 1; number <= form->relnatts; ++number) {
    note_readers(
        ATTNUM,
        SearchSysCacheCopy2(ATTNUM, ObjectIdGetDatum(installation.store), Int16GetDatum(number)),
        Anum_pg_attribute_attacl);
  }
  for (const Oid role : readers) {
    run_command(psprintf(
        "REVOKE SELECT ON %s FROM %s CASCADE", qualified_name(installation.store),
        role == ACL_ID_PUBLIC ? "PUBLIC" : quote_identifier(GetUserNameFromId(role, false))));
  }
}

}  // namespace

void note_ddl(FunctionCallInfo fcinfo) {
  if (!CALLED_AS_EVENT_TRIGGER(fcinfo)) {
    ereport(ERROR, errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
            errmsg("ac_list_ddl is only for the extension's event trigger"));
  }
  const std::optional<Installation> installation = Installation::find(fcinfo->flinfo->fn_oid);
  if (!installation || IsBinaryUpgrade) return;
  Node* const command = reinterpret_cast<EventTriggerData*>(fcinfo->context)->parsetree;
  if (IsA(command, GrantStmt)) return revoke_select_on_cache(*installation);
  const Targets targets(*installation, command);
  for (const Oid id : targets.tables()) {
    // The update script alters a new, empty ac_list_cache, so every list needs compiling.
    if (id == installation->store && !tables_with_lists(*installation, nullptr).empty())
      OwnEdits::of(*installation, InvalidOid).needs_worker = true;
    if (!is_locked_for_ddl(id) || list_triggers(*installation, id, nullptr).empty()) continue;
    Relation table = relation_open(id, NoLock);
    if (const RenameStmt* const rename = as_column_rename(command)) {
      if (const std::optional<Definition> before = Definition::find(*installation, table, nullptr))
        follow_rename(*before, table, *rename);
    }
    review(*installation, table, command);
    relation_close(table, NoLock);
  }
}

}  // namespace ac::pg

// Reading and writing a list's triggers in the catalog.
#pragma once

#include "pg/lists/definition.h"

extern "C" {
#include "access/htup.h"
#include "catalog/pg_trigger.h"
}

namespace ac::pg {

struct ListTrigger {
  Form_pg_trigger form() const;
  bool is_for_rows() const { return TRIGGER_FOR_ROW(form()->tgtype); }
  // Only a defining trigger has these.
  std::span<const char*> column_names() const { return {arguments.begin() + 2, arguments.end()}; }

  HeapTuple tuple;
  // False if someone made the trigger by hand, on only some events or with a condition.
  bool sees_all;
  Growing<const char*> arguments;
};

// Returns the table's triggers that call our function. A null snapshot stands for the present.
Growing<ListTrigger> list_triggers(const Installation& installation, Oid table, Snapshot snapshot);
// Returns the row trigger whose arguments are a kind, options and five column names, or null.
const ListTrigger* defining_trigger(const Growing<ListTrigger>& triggers);
// Returns the tables that have a row trigger with our function.
Growing<Oid> tables_with_lists(const Installation& installation, Snapshot snapshot);

// These two run commands as the current role. The table must be locked, and not open.
void create_triggers(const Definition& definition, Oid table);
void drop_triggers(const Installation& installation, Oid table);

// These two update the catalog directly. The table must be locked against writers.
// This one restores ALWAYS, which a plain ENABLE TRIGGER forgets.
void enable_triggers_always(const Installation& installation, Relation table);
// This one returns false if the list uses no column of that name.
bool rename_in_trigger(const Installation& installation, Relation table, const char* old_name,
                       const char* new_name);

// Runs a utility command as the current role.
void run_command(const char* command);
// Returns the table's name with its schema, quoted for use in a command.
const char* qualified_name(Oid table);

}  // namespace ac::pg

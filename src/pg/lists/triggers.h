// A list's triggers, as the catalog has them.
#pragma once

#include "pg/lists/definition.h"
#include "pg/lists/growing.h"

extern "C" {
#include "access/htup.h"
#include "catalog/pg_trigger.h"
}

namespace ac::pg {

struct ListTrigger {
  Form_pg_trigger form() const;
  bool is_for_rows() const { return TRIGGER_FOR_ROW(form()->tgtype); }

  HeapTuple tuple;
  // Anyone may make a trigger with our function, on some events or with a condition.
  bool sees_all;
  Growing<const char*> arguments;
};

// Those of the table that call our function. A null snapshot stands for the present.
Growing<ListTrigger> list_triggers(const Installation& installation, Oid table, Snapshot snapshot);
// The tables that have a row trigger with our function.
Growing<Oid> tables_with_lists(const Installation& installation, Snapshot snapshot);

// These two run commands as the current role. The table must be locked, and not open.
void create_triggers(const Definition& definition, Oid table);
void drop_triggers(const Installation& installation, Oid table);

// Undoes what ENABLE TRIGGER does, which forgets ALWAYS. The table must be locked against writers.
void enable_triggers_always(const Installation& installation, Relation table);

}  // namespace ac::pg

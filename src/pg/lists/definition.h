// What makes a table a list: two triggers, one of which has the definition as its arguments. So
// every dump carries it, and it ends with the table. All of src/pg/lists is for outside
// call_core().
#pragma once

#include "pg/api.h"

extern "C" {
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// Where the extension's objects are now.
struct Installation {
  // From any of its functions. Empty if that has been dropped.
  static std::optional<Installation> of(Oid function);

  Oid schema;
  Oid trigger_function;
  Oid store;
};

// Why a table cannot be searched with.
struct Problem {
  [[noreturn]] void raise() const;

  int sqlstate;
  const char* message;
  const char* hint;
};

struct Definition {
  enum Column : uint8_t { kKeyword, kLabel, kId, kException, kCaseSensitive, kColumns };
  // Whether the triggers see every change.
  enum class Watch : uint8_t {
    kAlways,
    // As ENABLE TRIGGER leaves them: they miss what logical replication does.
    kOnOrigin,
    kDisabled,
    // A crash or a commit can empty an unlogged or temporary table.
    kImpossible,
  };

  // As `snapshot` sees the triggers, since that tells whether the changes that it sees were
  // watched. Null stands for the present, where it also looks if the snapshot is older than the
  // list.
  static std::optional<Definition> find(const Installation& installation, Relation table,
                                        Snapshot snapshot);
  // Raises if there is none, or it has a problem.
  static Definition require(const Installation& installation, Relation table, Snapshot snapshot);

  // Finds the columns that `names` has, or else a problem.
  void examine(Relation table);
  bool has(Column column) const { return *names[column] != '\0'; }
  // For the current role: with SELECT on the columns, and no row security.
  std::optional<Problem> refusal_to_read(Relation table) const;

  Installation installation;
  const char* table_name;
  const char* kind;
  const char* options;                      // JSON
  std::array<const char*, kColumns> names;  // empty for a column that the list lacks

  std::array<int16, kColumns> numbers{};
  std::array<Oid, kColumns> types{};  // with domains resolved
  std::optional<Problem> problem{};
  Watch watch = Watch::kDisabled;
  // This transaction has made or altered the triggers.
  bool is_uncommitted = false;
  // Changes with whatever can change the list and fire no trigger: the table's storage, and the
  // catalog rows of its triggers and columns.
  std::string_view signature{};
};

// A table that has a list, or could have one. Raises if there is no such relation.
Relation open_source(Oid table, int lock_mode);

}  // namespace ac::pg

// A table is a list if it has our two triggers. The row trigger's arguments are the definition, so
// every dump carries it, and it ends with the table.
#pragma once

#include "pg/lists/growing.h"
#include "pg/lists/installation.h"

extern "C" {
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace ac::pg {

// Why a table cannot be searched with.
struct Problem {
  [[noreturn]] void raise() const;

  int sqlstate;
  const char* message;
  const char* hint;
};

// Hashes of all that can change a list without a trigger firing. A base keeps the signature that it
// was compiled under, and that tells whether its log can be believed.
struct Signature {
  bool operator==(const Signature& other) const;

  // The kind, the options, and which of the five columns the list has.
  uint64 options = 0;
  // The columns' numbers, and how their values become text.
  uint64 columns = 0;
  // The table's file, which changes whenever DDL rewrites the rows.
  uint64 storage = 0;
  // The versions of the triggers' catalog rows, which change when they are switched off or on.
  uint64 triggers = 0;
  // One for each value of an enum label column, in ascending order. Renaming a value changes its
  // hash, and adding one changes none.
  Growing<uint64> labels;
};

struct EnumValue {
  uint64 hash() const;

  Oid id;
  NameData name;
};

struct Definition {
  enum Column : uint8_t { kKeyword, kLabel, kId, kException, kCaseSensitive, kColumns };
  // Whether the triggers log every change. The values go from best to worst, and are compared.
  enum class Watch : uint8_t {
    kAlways,
    // ENABLE TRIGGER leaves them so, and they then miss what logical replication does.
    kOnOrigin,
    kDisabled,
    // The table is unlogged or temporary, so a crash or a commit can empty it. Or the snapshot
    // cannot rely on the log, though others may.
    kImpossible,
  };

  // Reads the triggers as `snapshot` sees them, since that tells whether the changes that it sees
  // were logged. A null snapshot stands for the present, which is also used if the snapshot is
  // older than the list. Returns nothing if the table is no list.
  static std::optional<Definition> find(const Installation& installation, Relation table,
                                        Snapshot snapshot);
  // Raises an error if the table is no list, or has a problem.
  static Definition require(const Installation& installation, Relation table, Snapshot snapshot);

  // Finds the columns in `names`, or else sets `problem`.
  void examine(Relation table, Snapshot snapshot);
  bool has(Column column) const { return *names[column] != '\0'; }
  const EnumValue& enum_label(Oid id) const;

  // Raises an error unless `sees_rows`.
  void require_rows() const;
  // Says why the role may not search with the list, if it may not.
  std::optional<Problem> refusal_to_search(Relation table, Oid role) const;
  // True if the current role may search, and row security hides nothing from it.
  bool may_read_all(Relation table) const;

  Installation installation;
  const char* table_name;
  const char* kind;
  const char* options;                      // JSON
  std::array<const char*, kColumns> names;  // empty for a column that the list lacks

  std::array<int16, kColumns> numbers{};
  std::array<Oid, kColumns> types{};  // with domains resolved, and ANYENUMOID for any enum
  Growing<EnumValue> enum_labels{};   // by ascending id
  std::optional<Problem> problem{};
  Watch watch = Watch::kDisabled;
  // False if the table was created, truncated or rewritten after the snapshot was taken. Reading it
  // would then give too few rows.
  bool sees_rows = true;
  Signature signature{};
};

// Opens a table that is a list, or could be one. Raises an error if there is no such relation.
Relation open_source(Oid table, int lock_mode);

}  // namespace ac::pg

// ac_list_cache: for each list a compiled base, and a log of the edits that it lacks. Both are
// ordinary rows, so a snapshot sees the base and the edits that make up its own view of the table.
#pragma once

#include "pg/lists/entries.h"
#include "pg/lists/row_scan.h"

namespace ac::pg {

struct StoredBase {
  RowVersion version;
  // No edit of an earlier transaction is left in the log.
  uint64 horizon;
  int32 entries;
  std::string_view signature;
  // Both may be TOAST pointers.
  varlena* automaton;
  varlena* exceptions;
};

struct Edit {
  // It stands for changes that only the table can tell.
  bool is_marker() const { return removed == nullptr && added == nullptr; }

  RowVersion version;
  uint64 writer;
  // Packed entries.
  varlena* removed;
  varlena* added;
};

// A fold costs about the list's length, and each search after an edit the number of edits pending,
// so this many keeps their sum least.
size_t most_pending(size_t entries);

// The rows for one table. Nothing here checks privileges.
class ListStore {
 public:
  // Those that have rows here.
  static Growing<Oid> tables(const Installation& installation, Snapshot snapshot);

  ListStore(const Installation& installation, Oid table, int lock_mode);
  void close();

  std::optional<StoredBase> base(Snapshot snapshot) const;
  // By transactions from `horizon` on. With `searched`, the list's table, a serializable
  // transaction learns of the edits that it does not see, as it would from reading the table.
  Growing<Edit> edits(Snapshot snapshot, uint64 horizon, Relation searched = nullptr) const;

  // `command` is the one that changed the table's row, so that a snapshot sees both or neither.
  void add_edit(const Entry* removed, const Entry* added, CommandId command) const;
  void add_marker(CommandId command) const { add_edit(nullptr, nullptr, command); }

  // Those below need this lock, which lasts as long as the transaction, and a snapshot taken after.
  bool lock_for_folding(bool may_wait) const;
  void remove_all(Snapshot snapshot) const;
  void add_base(const StoredBase& base) const;

 private:
  std::array<ScanKeyData, 2> keys(StrategyNumber strategy, RegProcedure test, uint64 writer) const;
  void insert(std::span<NullableDatum> row, CommandId command) const;

  Relation store_;
  Oid index_;
  Oid table_;
};

// Whether there is a base, and the log has word of all that has happened to the table since.
bool is_trusted(const std::optional<StoredBase>& base, const Definition& definition);

}  // namespace ac::pg

// ac_list_cache holds, for each list, a compiled base and a log of the edits that the base lacks.
// Both are ordinary heap rows, so a snapshot sees the base and the edits that make up its own view
// of the table. The relation is a materialized view only because no SQL can change its rows, and no
// dump or publication includes them.
#pragma once

#include "pg/lists/entries.h"
#include "pg/lists/row_scan.h"
#include "pg/lists/snapshots.h"

namespace ac::pg {

struct StoredBase {
  ArrayType* exceptions() const;

  RowVersion version;
  int32 entries;
  // This is all zeros in a base that release 0.3.0 stored, so such a base is never used.
  Signature signature;
  // Only these transactions can have edits that the base lacks.
  OpenTransactions open;
  // Both may be TOAST pointers.
  varlena* automaton;
  varlena* salted_exceptions;
};

// One row of the log.
struct Edit {
  enum class Kind : uint32 {
    // A marker stands for changes that only the table can tell.
    kMarker,
    kChange,
    // The triggers were rewritten to follow a renamed column, and missed nothing meanwhile.
    kRename,
  };

  Kind kind = Kind::kMarker;
  // A change has the Signature::columns that its entries were read under.
  uint64 columns = 0;
  // A change has the hashes of its entries' enum labels, or zeros. A rename has
  // Signature::triggers as it was before, and after.
  std::array<uint64, 2> hashes{};
  std::optional<Entry> removed{};
  std::optional<Entry> added{};
};

// Reads and writes the rows of one list. Nothing here checks privileges.
class ListStore {
 public:
  // Says which rows of the log to read, among those that the snapshot sees.
  struct Selection {
    const OpenTransactions& writers;
    // If this is set, the current transaction's rows start from that one of OwnEdits::rows.
    std::optional<size_t> first_own_row{};
    // If this is the list's table, a serializable transaction learns of the edits that it does not
    // see, as it would from reading the table.
    Relation searched = nullptr;
    size_t limit = SIZE_MAX;
  };

  // Returns the tables that have rows here.
  static Growing<Oid> tables(const Installation& installation, Snapshot snapshot);
  // Returns the rows of every list, as they are stored.
  static Growing<HeapTuple> all_rows(const Installation& installation, Snapshot snapshot);

  ListStore(const Installation& installation, Oid table, int lock_mode);
  void close() const;

  // Returns the relation's file, which changes with REFRESH and VACUUM FULL.
  Oid storage() const;
  // False if one of those came after the snapshot, which then cannot rely on the log.
  bool is_seen_by(Snapshot snapshot) const;

  std::optional<StoredBase> base(Snapshot snapshot) const;
  Growing<Edit> edits(Snapshot snapshot, const Selection& selection) const;
  // `command` is the one that changed the table's row, so that a snapshot sees both or neither.
  void add_edit(const Edit& edit, CommandId command) const;

  // The rest need the lock for compacting, which lasts as long as the transaction. These return
  // false if another transaction has it. The second first waits for a background worker to finish,
  // which takes one compile at most, whereas a user's transaction may stay open for hours.
  bool try_lock_for_compacting(bool is_in_worker = false) const;
  bool lock_after_worker() const;
  // True if another transaction has compacted the list since the snapshot was taken.
  bool is_compacted_after(Snapshot snapshot) const;
  // These remove what the snapshot sees, and it must not be older than the last compaction.
  void remove_base(Snapshot snapshot) const;
  void remove_edits(Snapshot snapshot) const;
  void add_base(const Signature& signature, Snapshot snapshot, const Contents& contents,
                varlena* automaton) const;

 private:
  template <class Next, class Visit>
  void visit_log(Snapshot snapshot, Next next_writer, Visit visit) const;
  std::array<ScanKeyData, 2> keys(StrategyNumber strategy, uint64 writer) const;
  ItemPointerData insert(std::span<NullableDatum> row, CommandId command) const;

  Installation installation_;
  Oid table_;
  Relation store_ = nullptr;
  // There are two while REINDEX CONCURRENTLY runs. The first is valid.
  Growing<Relation> indexes_;
};

}  // namespace ac::pg

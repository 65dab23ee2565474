#pragma once

#include "pg/cache/cache.h"
#include "pg/lists/difference.h"
#include "pg/lists/edit_log.h"
#include "pg/lists/own_edits.h"

namespace ac::pg {

// A list that a search has opened and locked. The role's privileges have been checked.
struct OpenList {
  Relation table;
  Snapshot snapshot;
  const Definition& definition;
  const ListStore& store;
};

// The list that one snapshot sees: a base, and the difference from it. A backend remembers its last
// version of each list, and makes the next in the cheapest of three ways.
//
//   1. It follows the log on from the last version, reading only the edits that are new.
//   2. It replays the whole log on the stored base.
//   3. If the log is not complete, it reads the table and compares that with a base. It compiles a
//      base of its own only if they differ much.
//
// A version that is returned stays valid until the next call of of().
class ListVersion {
 public:
  // Returns the version that was last made for this very moment, or null.
  static const ListVersion* recall(const Moment& moment);
  static const ListVersion& of(const OpenList& list, const Moment& moment);

  // No two versions of a backend have the same serial number.
  uint64 serial() const { return serial_; }
  // Returns the automaton, which lasts as long as `context`.
  Datum open(MemoryContext context) const;

 private:
  // What a version has read of the log. A later snapshot that sees the same signature, file and
  // stored base can go on from here.
  struct Position {
    Signature signature;
    Oid storage;
    std::optional<RowVersion> base;
    OpenTransactions open;
    // These are how many of OwnEdits::rows were read, and the serial number of the last.
    size_t own_rows;
    uint64 own_serial;
  };

  static ListVersion* create(const OpenList& list);
  static ListVersion* build(const OpenList& list, const ListVersion* previous, bool has_logged_all);
  static void release_dropped();

  bool can_follow(const OpenList& list, const std::optional<StoredBase>& base) const;
  ListVersion* follow(const OpenList& list);
  bool should_compile_own_base(const OpenList& list);
  void read_table(const OpenList& list, const EditLog& log, const ListVersion* previous);
  void compile_own_base(const OpenList& list, const Contents& contents);
  void take_stored_base(varlena* automaton);
  void take_base_of(const ListVersion& other);
  void take(const OpenList& list, const Difference& difference,
            const std::optional<StoredBase>& stored);
  void note_position(const OpenList& list, const std::optional<StoredBase>& base);
  void request_worker_if_due(const OpenList& list);
  const Automaton& open_base() const;

  MemoryContext context_ = nullptr;
  Oid table_ = InvalidOid;
  uint64 serial_ = 0;
  Moment moment_{};
  uint64 options_ = 0;  // from the signature

  // The base is this backend's own compile of the table, if it has one. Otherwise it is the stored
  // one, which is pinned only while it is searched with.
  varlena* stored_base_ = nullptr;
  CachePin* own_base_ = nullptr;
  ArrayType* own_exceptions_ = nullptr;
  Difference difference_;
  varlena* added_ = nullptr;  // null if the base is the list

  std::optional<Position> position_;
  // Every process that starts afresh makes the same version, down to the ids that a list without
  // an id column makes up. One that followed the log may differ in those.
  bool is_made_afresh_ = true;
  // This is what following this transaction's own edits has cost, in entries compiled.
  size_t own_edits_cost_ = 0;
  int64 edits_until_due_ = 0;
  TimestampTz last_request_ = 0;
};

}  // namespace ac::pg

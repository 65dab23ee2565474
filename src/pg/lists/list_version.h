// The list that a snapshot sees. A backend remembers the last version of each list, and checks it
// against the log's most recent rows, so a statement pays only for what has changed.
#pragma once

#include "pg/cache/cache.h"
#include "pg/lists/difference.h"
#include "pg/lists/own_edits.h"

namespace ac::pg {

class ListVersion {
 public:
  // Checks the current role's privileges. The result is good until the next call.
  static const ListVersion& of(Oid function, Oid table, Snapshot snapshot);

  // Differs for every version that a backend makes.
  uint64 serial() const { return serial_; }
  // The automaton, which lasts as long as `context`.
  Datum open(MemoryContext context) const;

 private:
  struct Reading;

  static void release_dropped();
  static ListVersion* build(const Reading& reading, const ListVersion* previous);
  void take_from_table(const Reading& reading, const ListVersion* previous);
  void take(const Reading& reading, const Difference& difference, varlena* exceptions);
  bool carries_over_to(const Reading& reading);
  void note_recent(const Reading& reading, std::span<const Edit> edits);

  MemoryContext context_ = nullptr;
  Oid table_ = InvalidOid;
  uint64 serial_ = 0;
  Moment moment_{};

  // The base is the stored one, which is held only while it is searched with, or else this
  // backend's own compile of the table.
  varlena* stored_base_ = nullptr;
  CachePin* own_base_ = nullptr;
  varlena* own_exceptions_ = nullptr;
  Growing<int32_t> removed_;
  varlena* added_ = nullptr;  // null if the base is the list

  // Another snapshot sees the same list if the log has word of every change, and it sees the same
  // signature, the same stored base and the same edits from `horizon_` on.
  bool follows_log_ = false;
  std::string_view signature_;
  std::optional<RowVersion> base_version_;
  uint64 horizon_ = 0;
  Growing<RowVersion> recent_;
  bool is_due_a_fold_ = false;
};

}  // namespace ac::pg

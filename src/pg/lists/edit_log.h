// Deciding what a list's stored rows are good for. Searches, editors and the worker all ask here,
// so they agree on when a list is due for compaction.
#pragma once

#include "pg/lists/list_store.h"

namespace ac::pg {

// A list is due when this many edits are pending. A compaction costs about the list's length, and
// each search after an edit costs the number pending, so the square root keeps their sum least.
size_t most_pending(size_t entries);

// True if the edit can be applied to entries that were read under this signature.
bool can_replay(const Edit& edit, const Signature& signature);

// The base and the log, as one snapshot sees them.
struct EditLog {
  // With `searched`, which is the list's table, this reads the whole log, and reports conflicts to
  // a serializable transaction.
  static EditLog read(const ListStore& store, const Definition& definition, Snapshot snapshot,
                      Relation searched = nullptr);
  // Reads only as much of the log as it takes to fill in `edits_until_due`.
  static EditLog glance(const ListStore& store, const Definition& definition, Snapshot snapshot);

  bool is_due() const { return edits_until_due <= 0; }

  std::optional<StoredBase> base{};
  Growing<Edit> edits{};
  // The base was compiled from this table as it is now defined, and has missed no rewrite.
  bool is_base_current = false;
  // The base and the edits together are the list, unless row triggers are still queued.
  bool is_complete = false;
  int64 edits_until_due = PG_INT64_MAX;
};

}  // namespace ac::pg

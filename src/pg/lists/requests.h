// Asking for a background worker to compact a list. A database has at most one worker at a time,
// and requests reach it through a mailbox in shared memory. A request that is lost only costs
// speed, since the next edit or search that finds the list due makes another.
#pragma once

#include "pg/lists/growing.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace ac::pg {

// A list that failed to compile is tried again sooner if it has been edited.
enum class Cause : uint8_t { kEdit, kSearch };

// Attaches to the shared memory, which cannot be done while a transaction is committing.
void prepare_for_requests();

// Starts a worker, unless the database has one. It raises no error and waits for no heavyweight
// lock, so it is safe after a commit. It does nothing on a standby, or if no worker can start.
// `function` is any of the extension's, and InvalidOid for `table` stands for every list.
void request_compaction(Oid function, Oid table, Cause cause);

// The worker's side of the mailbox.
class Mailbox {
 public:
  struct Requests {
    Oid function;
    bool are_for_all;
    Growing<Oid> tables;
  };

  // Takes the argument that the worker was started with. Returns nothing if the worker started so
  // late that it was given up on. The mailbox is released when the process exits.
  static std::optional<Mailbox> claim(Datum argument);

  Oid database() const { return database_; }
  // Empties the mailbox. If it was empty, releases it and returns nothing: the worker must exit.
  std::optional<Requests> take() const;

  // Requests for a list that failed are ignored for a time that grows with what the attempt cost.
  static void note_failure(Oid table, TimestampTz started);
  static bool is_ignored(Oid table);

 private:
  uint32 ticket_ = 0;
  Oid database_ = InvalidOid;
};

}  // namespace ac::pg

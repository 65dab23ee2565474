// To compact a list is to compile its table into a new base, and delete the old base and the edits
// that the new one includes. One transaction at a time does so.
#pragma once

#include "pg/lists/list_compiler.h"

namespace ac::pg {

// Why a statement compacts.
enum class Purpose : uint8_t {
  // These two raise an error if the list does not compile.
  kCreate,
  kRefresh,
  // This one returns the error.
  kBulkChange,
  // So does this one. It alone does not wait for the worker, since all searches are waiting for it.
  kTruncate,
};

// Compiles the list as part of the current statement, which has the table open. The result is
// stored if it can be. Otherwise a worker is requested at commit. An error that is returned is in
// the current memory context.
ErrorData* compact_in_statement(const Installation& installation, Relation table, Purpose purpose);

// Tells the author of a change that the list no longer compiles.
void warn_of_failure(const Definition& definition, Relation table, const ErrorData& error);

enum class Outcome : uint8_t { kDone, kTryAgain, kFailed };

// Compacts the list if it is due, as the whole of a worker's transaction. It gives way to any lock.
Outcome compact_in_background(const Installation& installation, Oid table);

// Removes what is stored for tables that are no longer lists.
void forget_dropped_lists(const Installation& installation);

}  // namespace ac::pg

#include "pg/lists/entry_checks.h"

#include "pg/lists/accepts.h"
#include "pg/lists/row_scan.h"
#include "pg/lists/snapshots.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_index.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

bool is_unique(Relation table, int16 column) {
  const List* const indexes = RelationGetIndexList(table);
  for (int i = 0; i < list_length(indexes); ++i) {
    HeapTuple tuple = SearchSysCacheCopy1(INDEXRELID, ObjectIdGetDatum(list_nth_oid(indexes, i)));
    if (tuple == nullptr) continue;
    const auto* const index = reinterpret_cast<Form_pg_index>(GETSTRUCT(tuple));
    if (index->indisunique && index->indisvalid && index->indnkeyatts == 1 &&
        index->indkey.values[0] == column &&
        heap_attisnull(tuple, Anum_pg_index_indpred, nullptr)) {
      return true;
    }
  }
  return false;
}

}  // namespace

EntryChecks::EntryChecks(const Definition& definition, Relation table)
    : definition_(definition),
      compiler_(definition),
      context_(AllocSetContextCreate(CurrentMemoryContext, "aho_corasick edited rows",
                                     ALLOCSET_DEFAULT_SIZES)),
      collects_ids_(definition.has(Definition::kId) &&
                    !is_unique(table, definition.numbers[Definition::kId])) {}

void EntryChecks::add(const Entry& entry, bool has_new_id, CommandId command) {
  if (command >= repeated_before_) repeated_before_ = 0;
  MemoryContext caller = MemoryContextSwitchTo(context_);
  waiting_.push_back(entry.copy());
  MemoryContextSwitchTo(MemoryContextGetParent(context_));
  if (collects_ids_ && has_new_id && !entry.is_exception && !entry.lacks_id)
    ids_.push_back(entry.key);
  MemoryContextSwitchTo(caller);
}

void EntryChecks::check_entries() {
  MemoryContext caller = MemoryContextSwitchTo(context_);
  const Growing<Entry> entries = std::exchange(waiting_, {});
  // A failed batch is tried one by one, to tell which row is at fault. An id that only moved within
  // the batch then passes.
  if (entries.size() == 1 || (!entries.empty() && !accepts([&] { compile(entries); }))) {
    for (const Entry& entry : entries) compile({&entry, 1});
  }
  MemoryContextSwitchTo(caller);
  MemoryContextReset(context_);
}

// PostgreSQL calls this for each message, which is also how a warning is noticed.
void EntryChecks::describe_row(void* self) {
  auto* const checks = static_cast<EntryChecks*>(self);
  const Definition& definition = checks->definition_;
  const Entry* const entry = checks->compiling_;
  checks->has_warned_ = true;
  if (entry != nullptr && definition.has(Definition::kId) && !entry->lacks_id) {
    errcontext("row with id " INT64_FORMAT " of list \"%s\"", entry->key, definition.table_name);
  } else {
    errcontext("new rows of list \"%s\"", definition.table_name);
  }
}

void EntryChecks::compile(std::span<const Entry> entries) {
  Growing<Entry> keywords;
  Growing<Entry> exceptions;
  for (const Entry& entry : entries) (entry.is_exception ? exceptions : keywords).push_back(entry);
  compiling_ = entries.size() == 1 ? entries.data() : nullptr;
  ErrorContextCallback callback{error_context_stack, describe_row, this};
  error_context_stack = &callback;
  compiler_.compile({keywords, text_array(exceptions, &Entry::keyword)},
                    has_warned_ ? ListCompiler::Warnings::kHidden : ListCompiler::Warnings::kShown);
  error_context_stack = callback.previous;
}

// The first scan looks only for the new ids, since most statements need no other. A later one
// notes all that repeat, so that rows which are checked one at a time share it.
void EntryChecks::find_repeated_ids(Relation table) {
  const bool finds_all = std::exchange(has_scanned_, true);
  Definition only_ids = definition_;
  only_ids.names[Definition::kKeyword] = only_ids.names[Definition::kLabel] = "";
  Snapshot snapshot = push_latest_snapshot();
  MemoryContext caller = MemoryContextSwitchTo(context_);
  Growing<int64> found;
  for (RowScan scan(table, snapshot); scan.next_visible();) {
    const Entry entry = Entry::of_row(only_ids, scan.slot());
    if (!entry.is_exception && !entry.lacks_id &&
        (finds_all || std::ranges::binary_search(ids_, entry.key))) {
      found.push_back(entry.key);
    }
  }
  std::ranges::sort(found, [](int64 left, int64 right) {
    CHECK_FOR_INTERRUPTS();
    return left < right;
  });
  MemoryContextSwitchTo(MemoryContextGetParent(context_));
  repeated_.clear();
  for (size_t i = 1; i < found.size(); ++i) {
    if (found[i] == found[i - 1]) repeated_.push_back(found[i]);
  }
  MemoryContextSwitchTo(caller);
  repeated_before_ = finds_all ? snapshot->curcid : 0;
  PopActiveSnapshot();
}

void EntryChecks::check_ids(Relation table) {
  if (ids_.empty()) return;
  std::ranges::sort(ids_);
  if (repeated_before_ == 0) find_repeated_ids(table);
  for (const int64 id : ids_) {
    if (!std::ranges::binary_search(repeated_, id)) continue;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("id " INT64_FORMAT " is in list \"%s\" twice", id, definition_.table_name),
            errhint("For values that repeat, use label_column."));
  }
  ids_.clear();
}

}  // namespace ac::pg

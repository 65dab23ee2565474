#pragma once

#include "pg/lists/list_compiler.h"

namespace ac::pg {

// Refuses the rows of one statement that could not compile, without compiling the whole list. It
// lives in the memory context that it is made in.
class EntryChecks {
 public:
  EntryChecks(const Definition& definition, Relation table);

  // `command` is the one that wrote the row.
  void add(const Entry& entry, bool has_new_id, CommandId command);
  // Compiles the entries that wait, and frees them. A compile has a cost of its own, so a long
  // statement's entries go in batches.
  void check_entries();
  bool is_full() const { return waiting_.size() >= 256; }
  bool shows_warnings() const { return !has_warned_; }
  void hide_warnings() { has_warned_ = true; }
  // Does what a unique index would, for a table that has none on its ids.
  void check_ids(Relation table);

 private:
  static void describe_row(void* self);
  void compile(std::span<const Entry> entries);
  void find_repeated_ids(Relation table);

  const Definition& definition_;
  ListCompiler compiler_;
  MemoryContext context_;
  Growing<Entry> waiting_;
  const Entry* compiling_ = nullptr;  // null unless one entry is being compiled alone
  bool has_warned_ = false;

  bool collects_ids_;
  Growing<int64> ids_;
  // These ids are in the table more than once. That holds for the rows of all commands before
  // `repeated_before_`, which is 0 when the table must be read again.
  Growing<int64> repeated_;
  CommandId repeated_before_ = 0;
  bool has_scanned_ = false;
};

}  // namespace ac::pg

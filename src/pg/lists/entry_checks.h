// Refusing an edit that could not compile, without compiling the list.
#pragma once

#include "pg/lists/list_compiler.h"

namespace ac::pg {

// For the rows that one statement adds. It lives in the memory context that it is made in.
class EntryChecks {
 public:
  EntryChecks(const Definition& definition, Relation table);

  // Where entries are made, before they are added.
  MemoryContext context() const { return context_; }
  void add(const Entry& entry, bool has_new_id);
  // Compiles the entries that wait, and frees them. A compile has a cost of its own, so a long
  // statement's entries go in batches.
  void check_entries();
  bool is_full() const { return waiting_.size() >= 256; }
  bool shows_warnings() const { return !has_warned_; }
  void hide_warnings() { has_warned_ = true; }
  // What a unique index would do, for a table that has none.
  void check_ids(Relation table);

 private:
  static void describe_row(void* self);
  void compile(std::span<const Entry> entries);

  const Definition& definition_;
  ListCompiler compiler_;
  MemoryContext context_;
  Growing<Entry> waiting_;
  const Entry* compiling_ = nullptr;  // if it is only one
  bool has_warned_ = false;
  bool collects_ids_;
  Growing<int64> ids_;
};

}  // namespace ac::pg

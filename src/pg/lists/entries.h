// An entry is a row of a list's table, reduced to the columns that the list uses.
#pragma once

#include <span>

#include "pg/lists/definition.h"
#include "pg/lists/growing.h"

extern "C" {
#include "executor/tuptable.h"
#include "lib/stringinfo.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace ac::pg {

struct Entry {
  static Entry of_row(const Definition& definition, TupleTableSlot* row);
  // Takes what pack() wrote from the front of `bytes`.
  static Entry unpack(std::string_view& bytes);
  void pack(StringInfo bytes) const;
  // Returns a copy whose texts are in the current memory context.
  Entry copy() const;
  // A list without ids sorts its entries by their keywords.
  void take_key_from_keyword();

  // The id or, in a list without ids, the keyword's first bytes. It settles most comparisons.
  int64 key;
  text* keyword;
  text* label;
  bool lacks_id;
  bool is_exception;
  bool is_case_sensitive;
};

// Removes `size` bytes from the front of stored `bytes`, and returns where they are.
const char* take_bytes(std::string_view& bytes, size_t size);

// This is the order in which an automaton gets entries. A search cannot tell apart two that tie.
int compare(const Entry& left, const Entry& right);
void sort_entries(std::span<Entry> entries);

// Returns an array that has element(entry) for each entry.
template <class Element>
ArrayType* array_of(std::span<const Entry> entries, Oid type, Element element) {
  auto* const values = static_cast<Datum*>(palloc(entries.size() * sizeof(Datum)));
  auto* const nulls = static_cast<bool*>(palloc(entries.size()));
  int count = 0;
  for (const Entry& entry : entries) {
    CHECK_FOR_INTERRUPTS();
    const NullableDatum value = element(entry);
    values[count] = value.value;
    nulls[count++] = value.isnull;
  }
  int16 length = 0;
  bool is_by_value = false;
  char alignment = 0;
  get_typlenbyvalalign(type, &length, &is_by_value, &alignment);
  int first = 1;
  return construct_md_array(values, nulls, 1, &count, &first, type, length, is_by_value, alignment);
}

ArrayType* text_array(std::span<const Entry> entries, text* Entry::*member);

// All of a list's entries, in order, with the exceptions set apart.
struct Contents {
  static Contents of(const Definition& definition, Relation table, Snapshot snapshot);
  // Reorders `rows`, and keeps their memory.
  static Contents of(Growing<Entry> rows);

  Growing<Entry> entries;
  ArrayType* exceptions;
};

}  // namespace ac::pg

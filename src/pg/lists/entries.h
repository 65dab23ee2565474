// The rows of a list, as far as the list is concerned.
#pragma once

#include <span>

#include "pg/lists/definition.h"
#include "pg/lists/growing.h"

extern "C" {
#include "executor/tuptable.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace ac::pg {

struct Entry {
  static Entry of_row(const Definition& definition, TupleTableSlot* row);
  static Entry unpack(const varlena* packed);
  varlena* pack() const;
  // In a list without ids.
  void take_key_from_keyword();

  // The id or, in a list without ids, the keyword's first bytes. It settles most comparisons.
  int64 key;
  text* keyword;
  text* label;
  bool lacks_id;
  bool is_exception;
  bool is_case_sensitive;
};

// The order in which an automaton gets entries. Those that tie cannot be told apart by a search.
int compare(const Entry& left, const Entry& right);
void sort_entries(std::span<Entry> entries);

// The array of element(entry) for each entry.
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

// A table's rows, in order.
struct Contents {
  static Contents of(const Definition& definition, Relation table, Snapshot snapshot);

  Growing<Entry> entries;
  ArrayType* exceptions;
};

}  // namespace ac::pg

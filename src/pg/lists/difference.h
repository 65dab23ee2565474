// What takes a compiled base to the list that a snapshot sees.
#pragma once

#include "core/automaton/automaton.h"
#include "pg/lists/list_store.h"

namespace ac::pg {

struct Difference {
  // Empty if there is a marker among the edits, or they give an id twice.
  static std::optional<Difference> from_edits(const Definition& definition, const Automaton& base,
                                              std::span<const Edit> edits);
  // Empty if it has more than `limit` entries, or an id twice. `entries` are in order.
  static std::optional<Difference> from_entries(const Definition& definition, const Automaton& base,
                                                std::span<const Entry> entries, size_t limit);

  bool empty() const { return removed.empty() && added.empty(); }

  Growing<int32_t> removed;  // keyword ids
  // Their keys are their keyword ids. Those of a list without ids follow the base's, and depend
  // only on the base and the list, so that parallel workers agree on them.
  Growing<Entry> added;
};

}  // namespace ac::pg

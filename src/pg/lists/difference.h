#pragma once

#include "core/automaton/automaton.h"
#include "pg/lists/list_store.h"

namespace ac::pg {

// What must be removed from a compiled base, and added to it, to give the list that a snapshot
// sees. Its functions return nothing if the result would have an id twice, or an entry without one.
struct Difference {
  // Compares the base with `entries`, which are in order. Gives up when cost() passes `limit`.
  static std::optional<Difference> between(const Definition& definition, const Automaton& base,
                                           std::span<const Entry> entries, size_t limit);
  // Returns this difference with more edits applied, none of which is a marker.
  std::optional<Difference> after(const Definition& definition, const Automaton& base,
                                  std::span<const Edit> edits) const;

  bool empty() const { return removed.empty() && added.empty(); }
  // Estimates the work of making it ready for a search, in entries compiled.
  size_t cost() const { return added.size() + (removed.size() + 7) / 8; }
  // Returns the added entries with their keyword ids as keys. In a list without ids, those follow
  // the base's.
  Growing<Entry> numbered(const Definition& definition, const Automaton& base) const;

  Growing<int32_t> removed;  // keyword ids, ascending
  Growing<Entry> added;      // in order
};

}  // namespace ac::pg

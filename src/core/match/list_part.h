// A list with pending edits has two parts, each compiled by itself: its base, less the removed
// entries, and the added entries. Any other list has one part. Entries never affect one another,
// so the parts can be searched apart and their results merged.
#pragma once

#include "core/match/match.h"

namespace ac {

struct ListPart {
  static bool has_added(const Automaton& list) {
    return list.edits() != nullptr && list.edits()->added().keywords().keyword_count() != 0;
  }

  // A part is set in place for each document. Measured: building one and copying it stalls a row.
  void set_to_base_of(const Automaton& list) {
    const Edits* const edits = list.edits();
    automaton = edits == nullptr ? &list : &edits->base();
    removed = edits == nullptr ? IdSet() : edits->removed();
    edits_serial = list.serial();
  }
  void set_to_added_of(const Automaton& list) {
    automaton = &list.edits()->added();
    entries_before = list.keywords().keyword_count();
  }

  // Returns the whole list's number for one of this part's entries.
  KeywordId entry_of(KeywordId id) const { return entries_before + id; }
  // Makes `match` a match of this part's entry `id`. `place` orders the keywords of a rule.
  void name(Match& match, KeywordId id, TermId spelling = kNoKeyword, uint32_t place = 0) const {
    const auto reported = static_cast<uint32_t>(automaton->keywords().reported_id(id));
    match.entry = entry_of(id);
    match.spelling = spelling;
    match.rank = uint64_t{reported ^ 0x80000000} << 32 | place;
  }

  const Automaton* automaton = nullptr;
  IdSet removed;
  KeywordId entries_before = 0;
  uint64_t edits_serial = 0;  // differs whenever `removed` may
};

// Appends a match for the caller to name. Naming it first and copying it afterwards would stall the
// copy on the stores that had just been made.
inline Match& append_match(Buffer<Match>& matches, const Match& match) {
  matches.resize(matches.size() + 1);
  return matches.back() = match;
}

// Sorts the matches from index `first` on, which are seldom out of order.
inline void put_in_order(Host& host, Buffer<Match>& matches, size_t first) {
  if (matches.size() - first < 2) return;
  const auto is_earlier = [&](const Match& left, const Match& right) {
    host.pace();
    return comes_before(left, right);
  };
  if (!std::is_sorted(&matches[first], matches.end(), is_earlier))
    std::sort(&matches[first], matches.end(), is_earlier);
}

// Merges the results of two parts in place. Those of the second start at index `split`, and each
// part's are in order already.
template <class T, class Less>
void merge_parts(Host& host, Buffer<T>& results, size_t split, Less less) {
  const size_t size = results.size();
  if (split == 0 || split == size) return;
  results.reserve(2 * size - split);
  results.append(&results[split], size - split);
  for (size_t first = split, second = results.size(), out = size; second > size;) {
    host.pace();
    const bool takes_first = first > 0 && less(results[second - 1], results[first - 1]);
    results[--out] = takes_first ? results[--first] : results[--second];
  }
  results.resize(size);
}

}  // namespace ac

#include "pg/lists/difference.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
}

namespace ac::pg {
namespace {

text* server_text(Field stored) {
  if (!stored) return nullptr;
  const int size = static_cast<int>(stored->size());
  const bool is_as_stored =
      GetDatabaseEncoding() == PG_UTF8 || GetDatabaseEncoding() == PG_SQL_ASCII;
  const char* const converted =
      is_as_stored ? stored->data() : pg_any_to_server(stored->data(), size, PG_UTF8);
  return converted == stored->data() ? cstring_to_text_with_len(converted, size)
                                     : cstring_to_text(converted);
}

// The entries that a base was compiled from, which are in order.
class BaseEntries {
 public:
  BaseEntries(const Definition& definition, const Automaton& base)
      : list_(base.keywords()), has_ids_(definition.has(Definition::kId)) {}

  uint32_t size() const { return list_.keyword_count(); }
  int32_t id(uint32_t index) const { return list_.reported_id(index + 1); }

  Entry operator[](uint32_t index) const {
    Entry entry{.key = id(index),
                .keyword = server_text(list_.keyword(index + 1)),
                .label = list_.has_labels() ? server_text(list_.label(index + 1)) : nullptr,
                .lacks_id = false,
                .is_exception = false,
                .is_case_sensitive = (list_.flags(index + 1) & kCaseSensitive) != 0};
    if (!has_ids_) entry.take_key_from_keyword();
    return entry;
  }

  // Returns the first index from `from` on whose entry does not precede this one.
  uint32_t place_of(const Entry& entry, uint32_t from) const {
    return first_not(from, [&](uint32_t index) {
      if (has_ids_ && id(index) != entry.key) return id(index) < entry.key;
      return compare((*this)[index], entry) < 0;
    });
  }

  // False if an added entry lacks its id, or has one that is in the list already.
  bool has_room_for(const Difference& difference) const {
    const Growing<Entry>& added = difference.added;
    for (size_t i = 0; has_ids_ && i < added.size(); ++i) {
      const int64 key = added[i].key;
      const uint32_t place = first_not(0, [&](uint32_t index) { return id(index) < key; });
      const bool is_in_base =
          place < size() && id(place) == key &&
          !std::binary_search(difference.removed.begin(), difference.removed.end(), key);
      if (is_in_base || added[i].lacks_id || (i > 0 && added[i - 1].key == key)) return false;
    }
    return true;
  }

 private:
  template <class Test>
  uint32_t first_not(uint32_t low, Test precedes) const {
    for (uint32_t high = size(); low < high;) {
      const uint32_t middle = low + (high - low) / 2;
      if (precedes(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  const KeywordList& list_;
  bool has_ids_;
};

// Goes through two runs of entries in order, and reports those that only one has, by index. Either
// report can stop it by returning false, and then so does this.
template <class Left, class OnlyLeft, class OnlyRight>
bool visit_unmatched(const Left& left, std::span<const Entry> right, OnlyLeft only_left,
                     OnlyRight only_right) {
  for (size_t i = 0, j = 0; i < left.size() || j < right.size();) {
    CHECK_FOR_INTERRUPTS();
    const int order = i == left.size() ? 1 : j == right.size() ? -1 : compare(left[i], right[j]);
    if ((order < 0 && !only_left(i)) || (order > 0 && !only_right(j))) return false;
    i += order <= 0;
    j += order >= 0;
  }
  return true;
}

}  // namespace

std::optional<Difference> Difference::between(const Definition& definition, const Automaton& base,
                                              std::span<const Entry> entries, size_t limit) {
  const BaseEntries known(definition, base);
  Difference difference;
  const auto remove = [&](size_t index) {
    difference.removed.push_back(known.id(index));
    return difference.cost() <= limit;
  };
  const auto add = [&](size_t index) {
    difference.added.push_back(entries[index]);
    return difference.cost() <= limit;
  };
  if (!visit_unmatched(known, entries, remove, add) || !known.has_room_for(difference))
    return std::nullopt;
  return difference;
}

std::optional<Difference> Difference::after(const Definition& definition, const Automaton& base,
                                            std::span<const Edit> edits) const {
  // The log is in no useful order, so each removal cancels any equal addition.
  Growing<Entry> gone;
  Growing<Entry> come;
  come.assign(added);
  for (const Edit& edit : edits) {
    if (edit.removed) gone.push_back(*edit.removed);
    if (edit.added) come.push_back(*edit.added);
  }
  sort_entries(gone);
  sort_entries(come);
  const BaseEntries known(definition, base);
  Difference result;
  result.removed.assign(removed);
  uint32_t next = 0;
  const auto remove = [&](size_t index) {
    uint32_t place = known.place_of(gone[index], next);
    while (place < known.size() && std::ranges::binary_search(removed, known.id(place))) ++place;
    if (place == known.size() || compare(known[place], gone[index]) != 0) return false;
    result.removed.push_back(known.id(place));
    next = place + 1;
    return true;
  };
  const auto add = [&](size_t index) {
    result.added.push_back(come[index]);
    return true;
  };
  if (!visit_unmatched(gone, come, remove, add)) return std::nullopt;
  std::ranges::sort(result.removed);
  return known.has_room_for(result) ? std::optional(result) : std::nullopt;
}

Growing<Entry> Difference::numbered(const Definition& definition, const Automaton& base) const {
  if (definition.has(Definition::kId)) return added;
  Growing<Entry> entries;
  entries.assign(added);
  int64 id = base.keywords().keyword_count();
  for (Entry& entry : entries) entry.key = ++id;
  return entries;
}

}  // namespace ac::pg

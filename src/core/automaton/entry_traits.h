#pragma once

#include "core/format/tables.h"

namespace ac {

class DuplicateFinder;

// What the sieve must know of each entry, derived on load from the list and the output links. It is
// empty for a list whose keywords match only as written, with no exceptions and no flags that
// matter under its options.
//
// Entries that fold alike are a group, and the tables name a group by its first entry, its leader.
// Those of a group that match in exactly the same places are duplicates, and the first of them is
// tested for all.
class EntryTraits {
 public:
  // A leader has these bits beside its own EntryFlags.
  enum Trait : uint8_t {
    kSpeaksForGroup = 8,  // all of its group are duplicates
    // These are set if they hold for any entry in its group, or in the group of a prefix.
    kAnyOpenStart = 16,
    kAnyCaseSensitive = 32,
    kAnyException = 64,
    kAnyClosedEnd = 128,  // it lacks a wildcard at its start or at its end
  };

  // Every entry has the flags `of_all`, whatever the options.
  EntryTraits(Host& host, const KeywordList& list, const Tables& tables, const Options& options,
              EntryFlags of_all, bool are_terms);
  // Views another's traits() and links().
  EntryTraits(Host& host, std::string_view traits, std::string_view links);

  std::string_view traits() const { return traits_; }
  std::string_view links() const {
    return {reinterpret_cast<const char*>(links_.data()), links_.size_bytes()};
  }

  bool empty() const { return traits_.empty(); }
  bool has_open_starts() const { return !empty() && any_meets(kOpenStart); }

  // The remaining functions must not be called when the traits are empty.
  uint8_t operator[](KeywordId id) const { return traits_[id]; }
  // Returns true if each of these flags is set for some entry.
  bool any_meets(uint32_t flags) const { return (flags & ~uint32_t{(*this)[kNoKeyword]}) == 0; }
  // The exceptions in a leader's group and those of its prefixes are linked, longest first. This
  // returns the one after `id`, which is the leader or one of them. The list must have exceptions.
  KeywordId next_exception(KeywordId id) const { return links_[id]; }

  // These take the first of a set of duplicates. They give the first of the group's next set, the
  // size of the set, and the member of the set that follows `id`.
  KeywordId next_distinct(const Tables& tables, KeywordId first) const {
    if (speaks_for_group(first)) return kNoKeyword;
    return is_linked(first) ? link(kNextDistinct, first) : tables.next_equal(first);
  }
  uint32_t duplicate_count(const Tables& tables, KeywordId first) const {
    if (speaks_for_group(first)) return tables.total(first) - tables.total(tables.shorter(first));
    return is_linked(first) ? link(kDuplicateCount, first) : 1;
  }
  KeywordId next_duplicate(const Tables& tables, KeywordId first, KeywordId id) const {
    if (speaks_for_group(first)) return tables.next_equal(id);
    return is_linked(first) ? link(kNextDuplicate, id) : kNoKeyword;
  }

 private:
  // The columns of links_, each indexed by id. The last three exist only if some group has both
  // duplicates and distinct entries, and are 0 for the other groups.
  enum Link : uint8_t {
    kNextException,
    kNextDistinct,
    kNextDuplicate,
    kDuplicateCount,
    kLinkCount
  };

  bool speaks_for_group(KeywordId id) const { return (traits_[id] & kSpeaksForGroup) != 0; }
  bool is_linked(KeywordId first) const {
    return links_.size() > traits_.size() && link(kDuplicateCount, first) != 0;
  }
  uint32_t link(Link column, KeywordId id) const { return links_[column * traits_.size() + id]; }
  uint32_t& own_link(Link column, KeywordId id) {
    return own_links_[column * own_traits_.size() + id];
  }

  bool read_flags(Host& host, const KeywordList& list, const Options& options, EntryFlags of_all);
  template <class Describe>
  static void for_each_group(Host& host, const Tables& tables, Describe&& describe);
  bool link_duplicates(DuplicateFinder& finder, KeywordId leader, bool may_split);
  void describe_group(Host& host, const KeywordList& list, const Tables& tables, KeywordId leader);

  Bytes own_traits_;
  Buffer<KeywordId> own_links_;
  std::string_view traits_;  // by id; for kNoKeyword, the flags that any entry has
  std::span<const KeywordId> links_;
};

}  // namespace ac

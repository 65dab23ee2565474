#pragma once

#include "core/format/tables.h"

namespace ac {

class Buncher;

// What the sieve must know of each entry, derived on load from the list and the output links. It is
// empty for a list that has no exceptions, endings or disguises, and no flags that matter under its
// options.
//
// Entries that fold alike are a group, and the tables name a group by its first entry, its leader.
// Those of a group that match in just the same places are a bunch, and its first is tested for all.
class EntryTraits {
 public:
  // Beside an entry's own EntryFlags. Only a leader has these.
  enum Trait : uint8_t {
    kSpeaksForGroup = 8,  // its group is one bunch
    // Of any entry in its group, or in that of a prefix:
    kAnyOpenStart = 16,
    kAnyCaseSensitive = 32,
    kAnyException = 64,
    kAnyClosedEnd = 128,  // at its start or at its end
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

  // The rest are for traits that are not empty.
  uint8_t operator[](KeywordId id) const { return traits_[id]; }
  // Whether each of these flags is some entry's.
  bool any_meets(uint32_t flags) const { return (flags & ~uint32_t{(*this)[kNoKeyword]}) == 0; }
  // The exceptions in a leader's group and those of its prefixes are a chain, longest first. This
  // is the one after `id`, which is the leader or one of them. The list must have exceptions.
  KeywordId next_exception(KeywordId id) const { return links_[id]; }

  // These take the first entry of a bunch.
  KeywordId next_bunch(const Tables& tables, KeywordId first) const {
    if (speaks_for_group(first)) return kNoKeyword;
    return is_linked(first) ? link(kNextBunch, first) : tables.next_equal(first);
  }
  uint32_t bunch_size(const Tables& tables, KeywordId first) const {
    if (speaks_for_group(first)) return tables.total(first) - tables.total(tables.shorter(first));
    return is_linked(first) ? link(kBunchSize, first) : 1;
  }
  KeywordId next_in_bunch(const Tables& tables, KeywordId first, KeywordId id) const {
    if (speaks_for_group(first)) return tables.next_equal(id);
    return is_linked(first) ? link(kNextInBunch, id) : kNoKeyword;
  }

 private:
  // Columns of links_, by id. The last three exist if some group of several bunches has one of
  // several entries, and are 0 for the other groups.
  enum Link : uint8_t { kNextException, kNextBunch, kNextInBunch, kBunchSize, kLinkCount };

  bool speaks_for_group(KeywordId id) const { return (traits_[id] & kSpeaksForGroup) != 0; }
  bool is_linked(KeywordId first) const {
    return links_.size() > traits_.size() && link(kBunchSize, first) != 0;
  }
  uint32_t link(Link column, KeywordId id) const { return links_[column * traits_.size() + id]; }
  uint32_t& own_link(Link column, KeywordId id) {
    return own_links_[column * own_traits_.size() + id];
  }

  bool read_flags(Host& host, const KeywordList& list, const Options& options, EntryFlags of_all);
  template <class Describe>
  static void for_each_group(Host& host, const Tables& tables, Describe&& describe);
  bool link_bunches(Buncher& buncher, KeywordId leader, bool may_split);
  void describe_group(Host& host, const KeywordList& list, const Tables& tables, KeywordId leader);

  Bytes own_traits_;
  Buffer<KeywordId> own_links_;
  std::string_view traits_;  // by id; for kNoKeyword, the flags that any entry has
  std::span<const KeywordId> links_;
};

}  // namespace ac

#pragma once

#include <optional>

#include "core/base/keyed_list.h"
#include "core/format/tables.h"
#include "core/text/unit.h"

namespace ac {

// Splits a group of entries that fold alike into sets of duplicates: entries that match in exactly
// the same places, so that the sieve tests only the first. Matches are reported in the order of
// their ids, so a set ends where an entry that could match at the same place comes between.
class DuplicateFinder {
 public:
  struct Member {
    KeywordId id;
    uint32_t head;  // the place of the first of its duplicates
    // Where a case-sensitive entry's fold, with its case kept, lies in folds_.
    size_t fold_start;
    size_t fold_end;
  };

  // `flags` holds the EntryFlags of each id.
  DuplicateFinder(Host& host, const KeywordList& list, const Tables& tables, const Options& options,
                  const Bytes& flags);

  // Returns the group's entries in the order of their ids, valid until the next call.
  std::span<const Member> split(KeywordId leader);

 private:
  struct Spelled {
    std::string_view key;
    uint32_t latest;  // the place of a member
  };

  void read_members(KeywordId leader);
  uint8_t flags_of(uint32_t place) const { return flags_[members_[place].id]; }

  Host& host_;
  const KeywordList& list_;
  const Tables& tables_;
  const Options& options_;
  const Bytes& flags_;
  std::optional<KeywordFolder> folder_;  // with ignore_case off
  Buffer<Member> members_;
  Bytes literal_;
  Bytes folds_;
  KeyedList<Spelled> spellings_;
};

}  // namespace ac

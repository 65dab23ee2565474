#pragma once

#include "core/format/tables.h"

namespace ac {

// What the sieve must know of each entry, derived on load from the list and the output links. It is
// empty for a list that has no exceptions, and no flags that matter under its options.
//
// Entries that fold alike are a group, and the tables name a group by its first entry, its leader.
class EntryTraits {
 public:
  // Beside an entry's own EntryFlags. Only a leader has these.
  enum Trait : uint8_t {
    kSpeaksForGroup = 8,  // the rest of its group passes just when it does
    // Of any entry in its group, or in that of a prefix:
    kAnyOpenStart = 16,
    kAnyCaseSensitive = 32,
    kAnyException = 64,
  };

  // Every entry has the flags `of_all`, whatever the options.
  EntryTraits(Host& host, const KeywordList& list, const Tables& tables, const Options& options,
              EntryFlags of_all);
  // Views another's traits() and links().
  EntryTraits(Host& host, std::string_view traits, std::string_view links);

  std::string_view traits() const { return traits_; }
  std::string_view links() const {
    return {reinterpret_cast<const char*>(links_.data()), links_.size_bytes()};
  }

  bool empty() const { return traits_.empty(); }
  bool has_open_starts() const { return !empty() && (traits_[kNoKeyword] & kOpenStart) != 0; }
  uint8_t operator[](KeywordId id) const { return traits_[id]; }
  // The exceptions in a leader's group and those of its prefixes are a chain, longest first. This
  // is the one after `id`, which is the leader or one of them. The list must have exceptions.
  KeywordId next_exception(KeywordId id) const { return links_[id]; }

 private:
  bool read_flags(Host& host, const KeywordList& list, const Options& options, EntryFlags of_all);
  void describe_groups(Host& host, const KeywordList& list, const Tables& tables);
  void describe_group(Host& host, const KeywordList& list, const Tables& tables, KeywordId leader);

  Bytes own_traits_;
  Buffer<KeywordId> own_links_;
  std::string_view traits_;  // by id; for kNoKeyword, the flags that any entry has
  std::span<const KeywordId> links_;
};

}  // namespace ac

#pragma once

#include <optional>

#include "core/base/keyed_list.h"
#include "core/format/tables.h"
#include "core/text/unit.h"

namespace ac {

// Splits a group of entries that fold alike into bunches, whose entries match in just the same
// places. Matches are reported by id, so no bunch has entries either side of another's that could
// match with it.
class Buncher {
 public:
  struct Member {
    KeywordId id;
    uint32_t head;  // the place of the first in its bunch
    // Of a case-sensitive one, in its own case.
    size_t fold_start;
    size_t fold_end;
  };

  // `flags` are by id.
  Buncher(Host& host, const KeywordList& list, const Tables& tables, const Options& options,
          const Bytes& flags);

  // In the order of their ids. Valid until the next call.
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

#include "core/automaton/edits.h"

#include "core/automaton/automaton.h"
#include "core/base/error.h"

namespace ac {
namespace {

KeywordId find_reported(const KeywordList& list, int32_t reported) {
  const KeywordId count = list.keyword_count();
  if (count == 0) return kNoKeyword;
  // Ids rise by at least one, so only the gaps between them leave anything to search.
  const auto within = [&](int64_t place) {
    return static_cast<KeywordId>(std::clamp<int64_t>(place, 1, count));
  };
  KeywordId low = within(count - (int64_t{list.reported_id(count)} - reported));
  for (KeywordId high = within(int64_t{reported} - list.reported_id(1) + 1); low < high;) {
    const KeywordId middle = low + (high - low) / 2;
    if (list.reported_id(middle) < reported) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return list.reported_id(low) == reported ? low : kNoKeyword;
}

}  // namespace

Edits::Edits(Host& host, const Automaton& base, std::span<const int32_t> removed,
             const Automaton& added)
    : base_(base), added_(added), removed_(host) {
  if (base.header().shape().syntax != added.header().shape().syntax)
    throw Error(Fault::kInvalidArgument, "a list and its edits are of different kinds");
  for (const int32_t reported : removed) {
    host.pace(32);
    const KeywordId id = find_reported(base.keywords(), reported);
    if (id == kNoKeyword) continue;
    removed_.resize(std::max<size_t>(removed_.size(), id / 8 + 1), 0);
    removed_[id / 8] |= 1U << id % 8;
  }
}

}  // namespace ac

#include "core/build/labels.h"

#include <functional>

namespace ac {

void link_labels(Host& host, const KeywordList& keywords, const PatternSet& patterns,
                 ColumnValues& columns) {
  Buffer<KeywordId> ids(host);
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    // Keywords that are their own labels can be the same only if they fold alike.
    const bool has_equal =
        columns[kNextEqual][pattern.id] != kNoKeyword || columns[kTotal][pattern.id] == 0;
    if (keywords.has_labels() || has_equal) ids.push_back(pattern.id);
  }

  // A hash table of each label's first id.
  Buffer<KeywordId> slots(host, std::bit_ceil(2 * ids.size()), kNoKeyword);
  for (const KeywordId id : ids) {
    const std::string_view label = keywords.label(id).value_or("");
    for (size_t place = std::hash<std::string_view>()(label);; ++place) {
      host.pace(16 + label.size());
      KeywordId& first = slots[place & (slots.size() - 1)];
      if (first == kNoKeyword) {
        first = id;
        break;
      }
      if (keywords.label(first) == label) {
        columns[kSameLabel][id] = first;
        break;
      }
    }
  }
}

}  // namespace ac

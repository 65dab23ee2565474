#include "core/compile/labels.h"

#include <functional>

namespace ac {
namespace {

// Labels can be chosen to collide. Those that find no place this near their hash are sorted.
constexpr size_t kMostProbes = 16;

Buffer<KeywordId> ids_that_may_share_labels(Host& host, const KeywordList& keywords,
                                            const PatternSet& patterns,
                                            const ColumnValues& columns) {
  Buffer<KeywordId> ids(host);
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    if (pattern.id > keywords.size()) continue;  // a plural's stem
    // Keywords that are their own labels can be the same only if they fold alike.
    const bool has_equal =
        columns[kNextEqual][pattern.id] != kNoKeyword || columns[kTotal][pattern.id] == 0;
    if (keywords.has_labels() || has_equal) ids.push_back(pattern.id);
  }
  return ids;
}

std::string_view paced_label(Host& host, const KeywordList& keywords, KeywordId id) {
  const std::string_view label = keywords.label(id).value_or("");
  host.pace(8 + label.size() / 8);
  return label;
}

// Leaves in `ids` those that found no place. If one does not, no other with its label does.
void link_by_hashing(Host& host, const KeywordList& keywords, Buffer<KeywordId>& ids,
                     Buffer<uint32_t>& links) {
  Buffer<KeywordId> firsts(host, std::bit_ceil(2 * ids.size()), kNoKeyword);
  const auto link = [&](KeywordId id) {
    const std::string_view label = paced_label(host, keywords, id);
    const size_t hash = std::hash<std::string_view>()(label);
    for (size_t probe = 0; probe < kMostProbes; ++probe) {
      KeywordId& first = firsts[(hash + probe) & (firsts.size() - 1)];
      if (first == kNoKeyword) {
        first = id;
        return true;
      }
      if (paced_label(host, keywords, first) == label) {
        links[id] = first;
        return true;
      }
    }
    return false;
  };
  size_t left = 0;
  for (const KeywordId id : ids) {
    if (!link(id)) ids[left++] = id;
  }
  ids.resize(left);
}

void link_by_sorting(Host& host, const KeywordList& keywords, Buffer<KeywordId>& ids,
                     Buffer<uint32_t>& links) {
  const auto label = [&](KeywordId id) { return paced_label(host, keywords, id); };
  std::sort(ids.begin(), ids.end(), [&](KeywordId left, KeywordId right) {
    return std::pair(label(left), left) < std::pair(label(right), right);
  });
  KeywordId first = kNoKeyword;
  for (const KeywordId id : ids) {
    if (first != kNoKeyword && label(first) == label(id)) {
      links[id] = first;
    } else {
      first = id;
    }
  }
}

}  // namespace

void link_labels(Host& host, const KeywordList& keywords, const PatternSet& patterns,
                 ColumnValues& columns) {
  Buffer<KeywordId> ids = ids_that_may_share_labels(host, keywords, patterns, columns);
  link_by_hashing(host, keywords, ids, columns[kSameLabel]);
  link_by_sorting(host, keywords, ids, columns[kSameLabel]);
}

}  // namespace ac

#include "core/compile/plural_stems.h"

#include <limits>

#include "core/base/error.h"
#include "core/spelling/endings.h"

namespace ac {
namespace {

struct Stemmed {
  std::string_view key;
  Pattern pattern;
};

}  // namespace

void add_plural_stems(Host& host, const KeywordList& list, const Options& options,
                      Buffer<Pattern>& patterns, Bytes& folded) {
  KeyedList<Stemmed> stemmed(host);
  for (const Pattern& pattern : patterns) {
    host.pace(1 + pattern.length / 8);
    const uint8_t* const end = &folded[pattern.offset] + pattern.length;
    if (pattern.length < 2 || !Endings::takes_ies(end[-2], end[-1])) continue;
    const auto [entry, is_new] =
        stemmed.find_or_add(view_of(&folded[pattern.offset], pattern.length));
    if (is_new) entry.pattern = pattern;
  }
  const std::string_view ending = ending_in_stems(options);
  for (const Stemmed& entry : stemmed.entries()) {
    const size_t offset = folded.size();
    const size_t stem = entry.pattern.length - 1;
    const size_t length = stem + ending.size();
    if (length > kMaxFoldedKeywordBytes || offset + length > std::numeric_limits<uint32_t>::max())
      throw Error(Fault::kTooLarge, "keywords fold to too many bytes to have plurals");
    folded.reserve(offset + length);
    folded.append(&folded[entry.pattern.offset], stem);
    append(folded, ending);
    patterns.push_back({static_cast<uint32_t>(offset), static_cast<uint32_t>(length),
                        list.size() + entry.pattern.id});
  }
}

}  // namespace ac

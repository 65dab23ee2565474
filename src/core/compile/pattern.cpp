#include "core/compile/pattern.h"

#include <limits>

#include "core/base/error.h"
#include "core/text/unit.h"
#include "core/text/utf8.h"

namespace ac {

PatternSet::PatternSet(Host& host, const KeywordList& keywords, const Options& options)
    : patterns_(host), folded_(host), bytes_(bytes_of(keywords.section())) {
  patterns_.reserve(keywords.size());
  for (KeywordId id = 1; id <= keywords.size(); ++id) {
    const std::string_view keyword = keywords.keyword(id).value_or("");
    host.pace(1 + keyword.size());
    if (keyword.empty()) continue;
    if (!options.binary && !utf8::is_valid(keyword)) has_invalid_bytes_ = true;
    patterns_.push_back({static_cast<uint32_t>(bytes_of(keyword) - bytes_),
                         static_cast<uint32_t>(keyword.size()), id});
  }
  if (!options.folds() && !has_invalid_bytes_) return;

  KeywordFolder folder(host, options);
  size_t kept = 0;
  for (const Pattern& raw : patterns_) {
    const size_t offset = folded_.size();
    folder.append(view_of(bytes(raw), raw.length), folded_);
    if (folded_.size() > std::numeric_limits<uint32_t>::max()) {
      throw Error(Fault::kTooLarge, "keywords fold to at least %zu bytes, over the limit of %u",
                  folded_.size(), std::numeric_limits<uint32_t>::max());
    }
    if (folded_.size() == offset) continue;
    patterns_[kept++] = {static_cast<uint32_t>(offset),
                         static_cast<uint32_t>(folded_.size() - offset), raw.id};
  }
  patterns_.resize(kept);
  bytes_ = folded_.data();
}

}  // namespace ac

#include "core/compile/pattern.h"

#include <limits>

#include "core/base/error.h"
#include "core/compile/plural_stems.h"
#include "core/compile/wildcards.h"
#include "core/text/unit.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

[[noreturn]] void refuse_long_fold(const KeywordList& keywords, KeywordId id, size_t size) {
  if (keywords.is_exception(id)) {
    throw Error(Fault::kTooLarge, "an exception folds to %zu bytes, over the limit of %zu", size,
                kMaxFoldedKeywordBytes);
  }
  throw Error(Fault::kTooLarge, "keyword %d folds to %zu bytes, over the limit of %zu",
              keywords.reported_id(id), size, kMaxFoldedKeywordBytes);
}

}  // namespace

PatternSet::PatternSet(Host& host, const KeywordList& keywords, const Options& options)
    : patterns_(host), folded_(host), bytes_(bytes_of(keywords.section())) {
  patterns_.reserve(keywords.size());
  bool has_escapes = false;
  for (KeywordId id = 1; id <= keywords.size(); ++id) {
    const Spelling spelling = spelling_of(host, keywords, id, options);
    has_escapes |= spelling.star_follows;
    if (spelling.text.empty() && !spelling.star_follows) continue;
    if (!options.binary && !utf8::is_valid(spelling.text)) has_invalid_bytes_ = true;
    patterns_.push_back({static_cast<uint32_t>(bytes_of(spelling.text) - bytes_),
                         static_cast<uint32_t>(spelling.text.size()), id});
  }
  if (!options.folds() && !options.plurals && !has_invalid_bytes_ && !has_escapes) return;

  KeywordFolder folder(host, options);
  Bytes scratch(host);
  size_t kept = 0;
  for (const Pattern& raw : patterns_) {
    const size_t offset = folded_.size();
    folder.append(has_escapes ? spelling_of(host, keywords, raw.id, options).literal(scratch)
                              : view_of(bytes(raw), raw.length),
                  folded_);
    if (folded_.size() > std::numeric_limits<uint32_t>::max()) {
      throw Error(Fault::kTooLarge, "keywords fold to at least %zu bytes, over the limit of %u",
                  folded_.size(), std::numeric_limits<uint32_t>::max());
    }
    if (folded_.size() - offset > kMaxFoldedKeywordBytes)
      refuse_long_fold(keywords, raw.id, folded_.size() - offset);
    if (folded_.size() == offset) continue;
    patterns_[kept++] = {static_cast<uint32_t>(offset),
                         static_cast<uint32_t>(folded_.size() - offset), raw.id};
  }
  patterns_.resize(kept);
  if (options.plurals) add_plural_stems(host, keywords, options, patterns_, folded_);
  bytes_ = folded_.data();
}

}  // namespace ac

#include "core/match/search.h"

#include "core/format/damage.h"

namespace ac {

std::span<const Hit> Search::next() {
  for (;;) {
    std::span<Hit> hits = scanner_.next();
    if (hits.empty()) {
      if (window_.is_last()) return {};
      window_.advance();
      scanner_.start(tables(), window_.text());
      continue;
    }
    if (window_.has_boundaries()) hits = keep_on_boundaries(hits);
    if (mode_ == Mode::kLeftmostFirst) choose_lowest_ids(hits);
    if (mode_ != Mode::kOverlapping) hits = keep_without_overlaps(hits);
    if (!hits.empty()) return hits;
  }
}

std::span<Hit> Search::keep_on_boundaries(std::span<Hit> hits) const {
  size_t kept = 0;
  for (Hit hit : hits) {
    if (!window_.is_word_start(hit.start)) continue;
    if (!window_.is_word_end(hit.start + tables().length(hit.keyword))) [[unlikely]] {
      hit.keyword = passing_prefix(hit.start, tables().shorter(hit.keyword));
      if (hit.keyword == kNoKeyword) continue;
    }
    hits[kept++] = hit;
  }
  return hits.first(kept);
}

void Search::choose_lowest_ids(std::span<Hit> hits) const {
  if (!window_.has_boundaries()) {
    for (Hit& hit : hits) hit.keyword = tables().first(hit.keyword);
    return;
  }
  for (Hit& hit : hits) {
    for (KeywordId prefix = hit.keyword; prefix != kNoKeyword;
         prefix = passing_prefix(hit.start, tables().shorter(prefix))) {
      hit.keyword = std::min(hit.keyword, prefix);
    }
  }
}

std::span<Hit> Search::keep_without_overlaps(std::span<Hit> hits) {
  auto resume = static_cast<uint32_t>(resume_at_ - std::min(resume_at_, window_.start()));
  size_t kept = 0;
  for (const Hit hit : hits) {
    const uint32_t taken = hit.start >= resume ? 1 : 0;
    // A taken match ends past `resume`. Written so that there is no branch to mispredict.
    resume = std::max(resume, (hit.start + tables().length(hit.keyword)) & -taken);
    hits[kept] = hit;
    kept += taken;
  }
  resume_at_ = window_.start() + resume;
  return hits.first(kept);
}

Match Search::locate(Hit hit) const {
  const size_t end = hit.start + tables().length(hit.keyword);
  require_sound(window_.is_between_characters(hit.start) && window_.is_between_characters(end),
                "a match is not whole characters of the document");
  return {window_.document_begin(hit.start), window_.document_end(end), hit.keyword};
}

}  // namespace ac

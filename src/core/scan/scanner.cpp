#include "core/scan/scanner.h"

#include "core/scan/failure_scan.h"

namespace ac {
namespace {

// About where walking in step stops being faster than following failure links.
constexpr size_t kStepsPerByte = 4;
constexpr size_t kSpareSteps = 128;

constexpr size_t kShortestAbsence = size_t{2} * kBatchSize;
constexpr size_t kLongestAbsence = size_t{128} * kBatchSize;
constexpr uint32_t kStretchSize = 8 * kBatchSize;
constexpr uint32_t kSmallestBatch = 16;

}  // namespace

Scanner::Scanner(Host& host, ScanSettings settings)
    : host_(host),
      find_candidates_(candidate_kernel(settings.simd)),
      filter_(settings.filter),
      stretch_(host) {}

std::span<Hit> Scanner::next() {
  size_t count = 0;
  while (count == 0 && text_.from < text_.until) {
    if (text_.from < stretch_until_) {
      count = drain_stretch();
    } else if (filter_ && unfiltered_left_ == 0) [[likely]] {
      count = filter_batch();
    } else {
      scan_stretch();
    }
  }
  if (first_hit_only_) {
    const uint32_t distance =
        count > 0 ? std::min(hits_[0].start - text_start_, kBatchSize) : kBatchSize / 4;
    typical_first_hit_ = (7 * typical_first_hit_ + distance) / 8;
    first_hit_batch_size_ = std::clamp(typical_first_hit_ * 2, kSmallestBatch, kBatchSize);
  }
  return {hits_.data(), count};
}

size_t Scanner::filter_batch() {
  const uint32_t size = std::min(text_.until - text_.from, batch_size_);
  batch_size_ = std::min(4 * batch_size_, kBatchSize);
  host_.pace(size);

  const uint8_t* bytes = text_.bytes + text_.from;
  const uint32_t rest = text_.size - text_.from;
  if (rest + text_.padding < size + kFilterOverrun) {
    bytes = static_cast<const uint8_t*>(std::memcpy(padded_text_.data(), bytes, rest));
  }
  const size_t candidates = find_candidates_(*tables_, bytes, size, candidates_.data());
  std::optional<size_t> hits = 0;
  if (candidates > 0) {
    hits = walker_.walk(*tables_, text_, {candidates_.data(), candidates},
                        kStepsPerByte * size + kSpareSteps, hits_.data());
  }
  if (!hits) [[unlikely]] {
    step_aside();
    return 0;
  }
  unfiltered_last_ -= std::min<size_t>(unfiltered_last_, size);
  text_.from += size;
  return *hits;
}

void Scanner::step_aside() {
  unfiltered_last_ = std::clamp(4 * unfiltered_last_, kShortestAbsence, kLongestAbsence);
  unfiltered_left_ = unfiltered_last_;
}

void Scanner::scan_stretch() {
  // A stretch may read a keyword's length past its end, which must stay a fraction of the work.
  const uint32_t size =
      std::min(text_.until - text_.from, std::max(kStretchSize, 2 * tables_->max_length()));
  Haystack stretch = text_;
  stretch.until = text_.from + size;
  scan_with_failure_links(host_, *tables_, stretch, stretch_);
  stretch_until_ = stretch.until;
  unfiltered_left_ -= std::min<size_t>(unfiltered_left_, size);
}

size_t Scanner::drain_stretch() {
  const uint32_t size = std::min(stretch_until_ - text_.from, kBatchSize);
  host_.pace(size);
  const KeywordId* const keywords = stretch_.end() - (stretch_until_ - text_.from);
  const uint32_t from = text_.from;
  size_t count = 0;
  for (uint32_t i = 0; i < size; ++i) {
    const KeywordId keyword = keywords[i];
    hits_[count] = {from + i, keyword};
    count += static_cast<size_t>(keyword != kNoKeyword);
  }
  text_.from += size;
  return count;
}

}  // namespace ac

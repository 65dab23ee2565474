#include "core/scan/scanner.h"

#include <limits>

#include "core/scan/failure_scan.h"

namespace ac {
namespace {

// Past about this many steps for each byte, following failure links is quicker than walking.
constexpr size_t kStepsPerByte = 6;
constexpr size_t kSpareSteps = 128;

// The failure-link scan is given between this many bytes and that, and reads them in stretches.
constexpr size_t kShortestAbsence = size_t{2} * kBatchSize;
constexpr size_t kLongestAbsence = size_t{128} * kBatchSize;
constexpr uint32_t kStretchSize = 8 * kBatchSize;

}  // namespace

Scanner::Scanner(Host& host, ScanSettings settings)
    : host_(host),
      finder_(settings),
      unfiltered_left_(settings.filter ? 0 : std::numeric_limits<size_t>::max()),
      stretch_(host) {}

size_t Scanner::walk_batch(Batch batch, Want want) {
  const size_t hits = walker_.walk(*tables_, *text_, {candidates_.data(), batch.candidates}, want,
                                   kStepsPerByte * batch.size + kSpareSteps, hits_.data());
  if (hits == kOverBudget) [[unlikely]] {
    // One long keyword can use up a small batch's budget, so a larger one is tried first.
    if (room_ == kBatchSize) step_aside();
    return 0;
  }
  unfiltered_last_ -= std::min<size_t>(unfiltered_last_, batch.size);
  if (hits > 0) early_room_ = kLeastRoom;
  text_->from += batch.size;
  return hits;
}

void Scanner::step_aside() {
  unfiltered_last_ = std::clamp(4 * unfiltered_last_, kShortestAbsence, kLongestAbsence);
  unfiltered_left_ = unfiltered_last_;
}

size_t Scanner::unfiltered_batch() {
  if (text_->from >= stretch_until_) scan_stretch();
  const uint32_t size = std::min(stretch_until_ - text_->from, kBatchSize);
  host_.pace(size);
  const KeywordId* const keywords = stretch_.end() - (stretch_until_ - text_->from);
  const uint32_t from = text_->from;
  size_t count = 0;
  for (uint32_t i = 0; i < size; ++i) {
    const KeywordId keyword = keywords[i];
    hits_[count] = {from + i, keyword};
    count += static_cast<size_t>(keyword != kNoKeyword);
  }
  text_->from += size;
  return count;
}

void Scanner::scan_stretch() {
  // A stretch may read a keyword's length past its end, which must stay a fraction of the work.
  const uint32_t size =
      std::min(until_ - text_->from, std::max(kStretchSize, 2 * tables_->max_length()));
  Haystack stretch = *text_;
  stretch.until = text_->from + size;
  scan_with_failure_links(host_, *tables_, stretch, stretch_);
  stretch_until_ = stretch.until;
  unfiltered_left_ -= std::min<size_t>(unfiltered_left_, size);
}

}  // namespace ac

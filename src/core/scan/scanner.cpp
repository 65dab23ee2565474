#include "core/scan/scanner.h"

#include <limits>

#include "core/scan/failure_scan.h"

namespace ac {
namespace {

// About where walking in step stops being faster than following failure links.
constexpr size_t kStepsPerByte = 4;
constexpr size_t kSpareSteps = 128;

constexpr size_t kShortestAbsence = size_t{2} * kBatchSize;
constexpr size_t kLongestAbsence = size_t{128} * kBatchSize;
constexpr uint32_t kStretchSize = 8 * kBatchSize;

constexpr uint32_t kStartSize = 20;
constexpr uint32_t kNearbySize = 64;

}  // namespace

Scanner::Scanner(Host& host, ScanSettings settings)
    : host_(host),
      kernels_(filter_kernels(settings.simd)),
      look_up_(look_up_kernel(settings.simd)),
      unfiltered_left_(settings.filter ? 0 : std::numeric_limits<size_t>::max()),
      stretch_(host) {}

// Where hits are dense, one walk after another finds the first sooner than a whole batch does, and
// where they are very dense, sooner than any filter.
bool Scanner::has_hit() {
  const auto tried = [&](Payoff& payoff, size_t least_percent, auto look) {
    constexpr size_t kCost = 16;
    if (!payoff.is_worth_trying(kCost)) return false;
    const bool found = look();
    payoff.note(kCost, found ? kCost * 100 / least_percent : 0);
    return found;
  };
  if (unfiltered_left_ == 0 &&
      (tried(looking_at_start_, 50, [this] { return has_hit_at_start(); }) ||
       tried(looking_nearby_, 35, [this] { return has_hit_nearby(); }))) {
    return true;
  }
  return !next().empty();
}

inline bool Scanner::has_hit_at_start() {
  const uint32_t until = std::min(text_->until, text_->from + kStartSize);
  size_t budget = kSpareSteps;
  for (uint32_t position = text_->from; position < until; ++position) {
    if (starts_keyword(*tables_, *text_, position, budget)) return true;
  }
  if (budget > 0) text_->from = until;
  return false;
}

bool Scanner::has_hit_nearby() {
  for (int block = 0; block < 2 && text_->from < text_->until; ++block) {
    const uint32_t size = std::min(text_->until - text_->from, kNearbySize);
    size_t budget = kSpareSteps;
    for (const uint16_t offset : find_candidates(size)) {
      if (starts_keyword(*tables_, *text_, text_->from + offset, budget)) return true;
    }
    if (budget == 0) break;
    text_->from += size;
  }
  return false;
}

// Among the next `size` offsets.
inline std::span<const uint16_t> Scanner::find_candidates(uint32_t size) {
  size_t count = kernels_.find(*tables_, *text_, size, candidates_.data());
  if (const size_t cost = count * PrefixFilter::kMaxWidths;
      cost > 0 && fine_filter_.is_worth_trying(cost)) {
    const size_t kept = kernels_.refine(*tables_, *text_, count, candidates_.data());
    // A walk that gets past the other filters goes about this far.
    const size_t steps =
        std::max(tables_->coarse().shape().widths[0], tables_->fine().shape().widths[0]) + 2;
    fine_filter_.note(cost, (count - kept) * steps);
    count = kept;
  }
  return {candidates_.data(), count};
}

inline size_t Scanner::find_hits(std::span<const uint16_t> candidates, size_t budget) {
  if (candidates.empty()) return 0;
  if (look_up_ != nullptr && tables_->index().exists() && text_->size >= Head::kSize)
    return look_up_(*tables_, *text_, candidates, budget, hits_.data());
  return walker_.walk(*tables_, *text_, candidates, budget, hits_.data());
}

size_t Scanner::filtered_batch() {
  const uint32_t size = std::min(text_->until - text_->from, kBatchSize);
  host_.pace(size);
  const size_t hits = find_hits(find_candidates(size), kStepsPerByte * size + kSpareSteps);
  if (hits == kOverBudget) [[unlikely]] {
    step_aside();
    return 0;
  }
  unfiltered_last_ -= std::min<size_t>(unfiltered_last_, size);
  text_->from += size;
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
      std::min(text_->until - text_->from, std::max(kStretchSize, 2 * tables_->max_length()));
  Haystack stretch = *text_;
  stretch.until = text_->from + size;
  scan_with_failure_links(host_, *tables_, stretch, stretch_);
  stretch_until_ = stretch.until;
  unfiltered_left_ -= std::min<size_t>(unfiltered_left_, size);
}

}  // namespace ac

#include "core/spelling/extra_starts.h"

namespace ac {
namespace {

// A batch takes few extra starts, since a caller may stop at the first match and each costs a walk.
constexpr size_t kStartsInBatch = 64;

constexpr ExtraStarts::Sources bit_of(Source source) { return 1U << static_cast<int>(source); }

}  // namespace

ExtraStarts::ExtraStarts(Host& host, Window& window)
    : window_(window),
      disguise_finder_(host, window),
      disguise_walk_(host, window),
      approximate_walk_(host, window),
      approximate_finder_(host, window, approximate_walk_),
      starts_(host),
      merged_(host) {}

void ExtraStarts::find_starts() {
  starts_.clear();
  merged_until_ = asked_until_ = 0;
  std::span<const uint32_t> disguised;
  std::span<const uint32_t> approximate;
  if (automaton_->options().disguises) disguised = disguise_finder_.find_starts(*automaton_);
  if (ApproximateTrie::is_needed(automaton_->options()))
    approximate = approximate_finder_.find_starts(*automaton_);
  const auto first_of = [](std::span<const uint32_t> offsets) {
    return offsets.empty() ? ~uint32_t{0} : offsets.front();
  };
  while (!disguised.empty() || !approximate.empty()) {
    Start start{std::min(first_of(disguised), first_of(approximate)), 0};
    const auto take = [&](std::span<const uint32_t>& offsets, Source source) {
      if (first_of(offsets) != start.offset) return;
      offsets = offsets.subspan(1);
      start.sources |= bit_of(source);
    };
    take(disguised, Source::kDisguised);
    take(approximate, Source::kApproximate);
    starts_.push_back(start);
  }
}

std::span<Hit> ExtraStarts::next_hits(Scanner& scanner) {
  const size_t window_end = window_.start() + window_.text().until;
  if (std::exchange(window_end_, window_end) != window_end) find_starts();
  if (scanned_.empty()) {
    const std::span<Hit> hits = scanner.next();
    if (merged_until_ == starts_.size()) return hits;
    scanned_ = hits;
  }
  // Until the scanner's next batch is known, no extra start can follow the last hit of this one.
  const bool has_scanned = !scanned_.empty();
  const size_t last = std::min(starts_.size(), merged_until_ + kStartsInBatch);
  merged_.clear();
  while (has_scanned ? !scanned_.empty() : merged_until_ < last) {
    if (merged_until_ < starts_.size() &&
        (!has_scanned || starts_[merged_until_].offset <= scanned_.front().start)) {
      if (merged_until_ == last) break;
      const uint32_t start = starts_[merged_until_++].offset;
      if (!has_scanned || start < scanned_.front().start) {
        merged_.push_back({start, kNoKeyword});
        continue;
      }
    }
    merged_.push_back(scanned_.front());
    scanned_ = scanned_.subspan(1);
  }
  return {merged_.data(), merged_.size()};
}

void ExtraStarts::find_forms(uint32_t start, Sources sources, Buffer<Form>& forms) {
  if ((sources & bit_of(Source::kDisguised)) != 0) disguise_walk_.find(*automaton_, start, forms);
  if ((sources & bit_of(Source::kApproximate)) != 0) approximate_walk_.find(start, forms);
}

}  // namespace ac

#include "core/match/sieve.h"

#include <tuple>

#include "core/base/sort.h"

namespace ac {

KeywordId Sieve::walk_to_boundary(uint32_t start, KeywordId keyword) const {
  do {
    host_.pace();
    keyword = tables().shorter(keyword);
  } while (keyword != kNoKeyword && !window_.is_word_end(start + tables().length(keyword)));
  return keyword;
}

std::span<Hit> Sieve::keep_on_boundaries(std::span<Hit> hits) const {
  size_t kept = 0;
  for (Hit hit : hits) {
    if (!window_.is_word_start(hit.start)) continue;
    const uint32_t length = tables().length(hit.keyword);
    bool passes = window_.is_word_end(hit.start + length);
    // Most hits lie within a word, and then whether they pass needs no branch to mispredict.
    if (!window_.is_within_word(hit.start, length) && !passes) {
      hit.keyword = walk_to_boundary(hit.start, hit.keyword);
      passes = hit.keyword != kNoKeyword;
    }
    hits[kept] = hit;
    kept += passes ? 1 : 0;
  }
  return hits.first(kept);
}

void Sieve::open_lister(const Document& document) {
  is_as_written_ = automaton_->options().matches_as_written();
  has_extra_starts_ = ExtraStarts::are_needed(automaton_->options());
  covered_until_ = {};
  simple_units_until_ = 0;
  if (!lister_) lister_.emplace(host_, window_, extras_.emplace(host_, window_));
  extras_->open(*automaton_);
  lister_->open(*automaton_, document);
}

std::span<Hit> Sieve::keep_listed(std::span<Hit> hits) {
  kept_.clear();
  last_asked_ = 0;
  listed_for_ = nullptr;
  for (const Hit hit : hits) {
    const size_t offset = window_.start() + hit.start;
    MatchLister::Start start{hit, {}, extras_->take_sources(hit.start)};
    for (size_t source = 0; source < kSourceCount; ++source)
      start.cover[source] = std::max(covered_until_[source], offset) - offset;
    const std::span<const Found> found =
        is_as_written_ ? lister_->list_longest(start) : lister_->list(start);
    for (size_t source = 0; source < kSourceCount; ++source)
      covered_until_[source] = offset + start.cover[source];
    if (found.empty()) continue;

    Found longest = found[0];
    for (const Found& other : found.subspan(1)) {
      if (std::tie(other.length, longest.typos) > std::tie(longest.length, other.typos))
        longest = other;
    }
    const bool passes_all = longest.keyword == hit.keyword && start.cover[0] == 0 &&
                            prefixes_need_no_test(hit.keyword) &&
                            !has_compound_unit(hit.start, longest.length);
    hits[kept_.size()] = {hit.start, longest.keyword};
    kept_.push_back({start, longest, !is_as_written_ && found.size() == 1, passes_all});
  }
  return hits.first(kept_.size());
}

// Returns true if these bytes hold a unit of several characters, inside which not even a wildcard
// may end. Starts must not go back, so that overlapping hits read each byte once.
bool Sieve::has_compound_unit(uint32_t start, uint32_t length) {
  if (!window_.has_boundaries()) return false;
  const size_t end = size_t{start} + length;
  size_t offset = std::max(simple_units_until_, window_.start() + start) - window_.start();
  for (; offset < end; ++offset) {
    host_.pace();
    if (!window_.is_unit_boundary(offset) && window_.is_between_characters(offset)) break;
  }
  simple_units_until_ = window_.start() + offset;
  return offset < end;
}

// Callers mostly go through the hits in order, so the search is seldom needed.
const Sieve::Kept& Sieve::kept_at(uint32_t start) const {
  if (kept_[last_asked_].start.hit.start == start) return kept_[last_asked_];
  if (++last_asked_ == kept_.size() || kept_[last_asked_].start.hit.start != start) {
    const auto is_before = [&](const Kept& kept) { return kept.start.hit.start < start; };
    last_asked_ = std::partition_point(kept_.begin(), kept_.end() - 1, is_before) - kept_.begin();
  }
  return kept_[last_asked_];
}

Sieve::Found Sieve::found_for(Hit match) const {
  const Kept& kept = kept_at(match.start);
  if (match.keyword == kept.longest.keyword) return kept.longest;
  const std::span<const Found> all = list_again(kept);
  const auto found = std::partition_point(
      all.begin(), all.end(), [&](const Found& each) { return each.keyword < match.keyword; });
  require_sound(found != all.end(), "a match is of no keyword");
  return *found;
}

std::span<const Sieve::Found> Sieve::list_again(const Kept& kept) const {
  if (std::exchange(listed_for_, nullptr) != &kept) {
    MatchLister::Start start = kept.start;
    listed_ = lister_->list(start);
  }
  listed_for_ = &kept;
  return listed_;
}

std::span<const Sieve::Found> Sieve::list_by_length(const Kept& kept) {
  const std::span<const Found> all = list_again(kept);
  by_length_.clear();
  by_length_.append(all.data(), all.size());
  paced_sort(host_, by_length_, [](const Found& left, const Found& right) {
    return std::tie(left.length, left.keyword) < std::tie(right.length, right.keyword);
  });
  return {by_length_.data(), by_length_.size()};
}

}  // namespace ac

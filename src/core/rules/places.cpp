#include "core/rules/places.h"

#include "core/base/sort.h"
#include "core/format/damage.h"

namespace ac {
namespace {

// Ends are out of order only where a term's matches differ in length.
void sort_ends(Host& host, std::span<Edge> ends) {
  const auto is_earlier = [&](Edge left, Edge right) {
    host.pace();
    return left.offset < right.offset;
  };
  if (!std::is_sorted(ends.begin(), ends.end(), is_earlier))
    std::sort(ends.begin(), ends.end(), is_earlier);
}

// Returns the last end that is at or before `offset`, or null.
const Edge* last_until(std::span<const Edge> ends, uint64_t offset) {
  const auto next = std::partition_point(ends.begin(), ends.end(),
                                         [&](const Edge& end) { return end.offset <= offset; });
  return next == ends.begin() ? nullptr : &next[-1];
}

}  // namespace

Extents ExtentList::sorted() {
  const auto is_earlier = [](const Extent& left, const Extent& right) {
    return left.begin.offset < right.begin.offset;
  };
  if (!std::is_sorted(matches_.begin(), matches_.end(), is_earlier))
    paced_sort(host_, matches_, is_earlier);
  ends_.clear();
  for (const Extent& match : matches_) ends_.push_back(match.end);
  sort_ends(host_, {ends_.data(), ends_.size()});
  return {{matches_.data(), matches_.size()}, {ends_.data(), ends_.size()}};
}

uint64_t Places::group() {
  if (is_grouped_) return grouping_;
  groups_.clear();
  for (const Place& place : places_) {
    host_.pace(4);
    ++groups_.find_or_add(place.term).first.count;
  }
  size_t first = 0;
  for (Group& each : groups_.entries()) {
    each.first = first;
    each.spared_from = ~uint64_t{0};
    first += std::exchange(each.count, 0);
  }
  matches_.resize(first);
  ends_.resize(first);
  for (const Place& place : places_) {
    host_.pace(4);
    Group& own = groups_.find_or_add(place.term).first;
    matches_[own.first + own.count] = place.match;
    ends_[own.first + own.count++] = place.match.end;
  }
  for (const Group& each : groups_.entries()) sort_ends(host_, {&ends_[each.first], each.count});
  is_grouped_ = true;
  return ++grouping_;
}

Extents Places::of(TermId term) const {
  host_.pace(2);
  const Group* const own = groups_.find(term);
  if (own == nullptr) return {};
  return {{&matches_[own->first], own->count}, {&ends_[own->first], own->count}};
}

size_t Places::count(const RuleTables& tables, SideTerms terms) const {
  size_t count = 0;
  for (uint32_t index = terms.first; index < terms.end; ++index)
    count += of(tables.side_term(index)).size();
  // A forged side could name one term so often that merging it would fill memory.
  require_sound(count <= size(), "a NEAR lists a keyword twice");
  return count;
}

Extents Places::merge(const RuleTables& tables, SideTerms terms, ExtentList& room) const {
  const size_t total = count(tables, terms);
  room.clear();
  for (uint32_t index = terms.first; index < terms.end; ++index) {
    const Extents own = of(tables.side_term(index));
    if (own.size() == total) return own;
    host_.pace(own.size());
    for (const Extent& match : own.matches) room.add(match);
  }
  return room.sorted();
}

void Places::spare(TermId term, uint64_t first_word) {
  host_.pace(2);
  if (groups_.find(term) == nullptr) return;
  uint64_t& spared_from = groups_.find_or_add(term).first.spared_from;
  spared_from = std::min(spared_from, first_word);
}

size_t Places::drop_until(uint64_t offset) {
  size_t spared = 0;
  clear();
  for (const Group& each : groups_.entries()) {
    const Extents all = of(each.key);
    const Edge* const last = last_until(all.ends, offset);
    for (const Extent& match : all.matches) {
      host_.pace();
      const bool is_past = last != nullptr && match.end.offset < last->offset;
      if (is_past && match.end.words < each.spared_from) continue;
      spared += is_past ? 1 : 0;
      add(each.key, match);
    }
  }
  return spared;
}

bool is_followed(Edge end, std::span<const Extent> matches, uint64_t distance) {
  const auto next = std::partition_point(matches.begin(), matches.end(), [&](const Extent& match) {
    return match.begin.offset < end.offset;
  });
  return next != matches.end() && next->begin.words <= end.words + distance;
}

bool is_preceded(Edge begin, std::span<const Edge> ends, uint64_t distance) {
  const Edge* const last = last_until(ends, begin.offset);
  return last != nullptr && begin.words <= last->words + distance;
}

}  // namespace ac

#include "core/rules/proximity.h"

#include "core/base/sort.h"
#include "core/format/damage.h"

namespace ac {
namespace {

constexpr size_t kFewestPlacesToSettle = 4096;
// Settling reads every side term, and each place may pay for this many.
constexpr size_t kSideTermsPerPlace = 8;

// The first of `edges` at `offset` or later.
size_t first_from(std::span<const Edge> edges, uint64_t offset) {
  return std::partition_point(edges.begin(), edges.end(),
                              [&](const Edge& edge) { return edge.offset < offset; }) -
         edges.begin();
}

// Whether a match begins at most `distance` words after one ends. The fewer are looked up among
// the others, so a rare term beside a common one costs little.
bool follows(Host& host, std::span<const Edge> ends, std::span<const Edge> begins,
             uint64_t distance) {
  if (ends.size() <= begins.size()) {
    return std::any_of(ends.begin(), ends.end(), [&](const Edge& end) {
      host.pace(8);
      const size_t next = first_from(begins, end.offset);
      return next < begins.size() && begins[next].words <= end.words + distance;
    });
  }
  return std::any_of(begins.begin(), begins.end(), [&](const Edge& begin) {
    host.pace(8);
    const size_t next = first_from(ends, begin.offset + 1);
    return next > 0 && begin.words <= ends[next - 1].words + distance;
  });
}

}  // namespace

Proximity::Proximity(Host& host)
    : host_(host),
      places_(host),
      groups_(host),
      begins_(host),
      ends_(host),
      merged_begins_(host),
      merged_ends_(host),
      verdicts_(host) {}

void Proximity::start(const RuleTables& tables) {
  tables_ = &tables;
  places_.clear();
  most_places_ = std::max(kFewestPlacesToSettle, tables.side_term_count() / kSideTermsPerPlace);
  is_grouped_ = false;
  verdicts_.clear();
}

void Proximity::add(TermId term, Edge begin, Edge end) {
  if (places_.size() >= most_places_) settle(begin.offset);
  places_.push_back({term, begin, end});
  is_grouped_ = false;
}

bool Proximity::holds(uint32_t near) {
  group_places();
  Verdict& verdict = verdicts_.find_or_add(near).first;
  if (!verdict.holds && std::exchange(verdict.grouping, grouping_) != grouping_) {
    verdict.holds = test(tables_->near(near));
  }
  return verdict.holds;
}

void Proximity::group_places() {
  if (is_grouped_) return;
  groups_.clear();
  for (const Place& place : places_) {
    host_.pace(4);
    ++groups_.find_or_add(place.term).first.count;
  }
  size_t first = 0;
  for (Group& group : groups_.entries()) {
    group.first = first;
    first += std::exchange(group.count, 0);
  }
  begins_.resize(first);
  ends_.resize(first);
  for (const Place& place : places_) {
    host_.pace(4);
    Group& group = groups_.find_or_add(place.term).first;
    begins_[group.first + group.count] = place.begin;
    ends_[group.first + group.count++] = place.end;
  }
  is_grouped_ = true;
  ++grouping_;
}

// No match to come begins before `offset`.
void Proximity::settle(uint64_t offset) {
  group_places();
  for (uint32_t near = 0; near < tables_->near_count(); ++near) {
    const Verdict* const known = verdicts_.find(near);
    if ((known == nullptr || !known->holds) && test(tables_->near(near))) {
      verdicts_.find_or_add(near).first.holds = true;
    }
  }
  places_.clear();
  for (const Group& group : groups_.entries()) {
    // Of a term's matches that have ended, only the last can be the nearest.
    const Edges edges = edges_of(group.key);
    const size_t ended = first_from(edges.ends, offset + 1);
    for (size_t index = std::max<size_t>(ended, 1) - 1; index < group.count; ++index) {
      host_.pace(4);
      places_.push_back({group.key, edges.begins[index], edges.ends[index]});
    }
  }
  most_places_ = std::max(most_places_, 2 * places_.size());
}

bool Proximity::test(Near near) {
  const size_t left_count = count_places(near.left, near.right);
  const size_t right_count = left_count == 0 ? 0 : count_places(near.right, near.end);
  if (right_count == 0) return false;
  const bool is_left_fewer = left_count <= right_count;
  const Edges fewer = is_left_fewer ? merge(near.left, near.right) : merge(near.right, near.end);
  const uint32_t end = is_left_fewer ? near.end : near.right;
  for (uint32_t index = is_left_fewer ? near.right : near.left; index < end; ++index) {
    const Edges other = edges_of(tables_->side_term(index));
    if (follows(host_, fewer.ends, other.begins, near.distance) ||
        follows(host_, other.ends, fewer.begins, near.distance)) {
      return true;
    }
  }
  return false;
}

Proximity::Edges Proximity::edges_of(TermId term) {
  host_.pace(2);
  const Group* const group = groups_.find(term);
  if (group == nullptr) return {};
  return {{&begins_[group->first], group->count}, {&ends_[group->first], group->count}};
}

size_t Proximity::count_places(uint32_t first_side_term, uint32_t end) {
  size_t count = 0;
  for (uint32_t index = first_side_term; index < end; ++index) {
    count += edges_of(tables_->side_term(index)).begins.size();
  }
  // Or a forged side could name one term so often that merging fills memory.
  require_sound(count <= places_.size(), "a NEAR lists a keyword twice");
  return count;
}

Proximity::Edges Proximity::merge(uint32_t first_side_term, uint32_t end) {
  if (end - first_side_term == 1) return edges_of(tables_->side_term(first_side_term));
  merged_begins_.clear();
  merged_ends_.clear();
  for (uint32_t index = first_side_term; index < end; ++index) {
    const Edges edges = edges_of(tables_->side_term(index));
    merged_begins_.append(edges.begins.data(), edges.begins.size());
    merged_ends_.append(edges.ends.data(), edges.ends.size());
  }
  const auto is_earlier = [](Edge left, Edge right) { return left.offset < right.offset; };
  paced_sort(host_, merged_begins_, is_earlier);
  paced_sort(host_, merged_ends_, is_earlier);
  return {{merged_begins_.data(), merged_begins_.size()},
          {merged_ends_.data(), merged_ends_.size()}};
}

}  // namespace ac

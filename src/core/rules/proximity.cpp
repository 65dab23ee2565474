#include "core/rules/proximity.h"

#include "core/format/damage.h"

namespace ac {
namespace {

constexpr size_t kFewestPlacesToSettle = 4096;
// Settling reads every side term, and each place may pay for this many.
constexpr size_t kSideTermsPerPlace = 8;
// So that memory has a bound, whatever the distances.
constexpr size_t kMostPlacesSpared = 1'000'000;
constexpr uint64_t kPastAllWords = ~uint64_t{0};

// Whether a match begins at most `distance` words after one ends. The fewer are looked up among
// the others, so a rare term beside a common one costs little.
bool follows(Host& host, const Extents& earlier, const Extents& later, uint64_t distance) {
  if (earlier.size() <= later.size()) {
    return std::any_of(earlier.ends.begin(), earlier.ends.end(), [&](const Edge& end) {
      host.pace(8);
      return is_followed(end, later.matches, distance);
    });
  }
  return std::any_of(later.matches.begin(), later.matches.end(), [&](const Extent& match) {
    host.pace(8);
    return is_preceded(match.begin, earlier.ends, distance);
  });
}

// Whether a match on one side of the link has a partner among `others`, on its other side.
bool has_partner(Host& host, const Extent& match, bool is_left, const Extents& others, Near link) {
  host.pace(16);
  const bool either_way = !link.has(Near::kIsOrdered);
  return ((is_left || either_way) && is_followed(match.end, others.matches, link.distance)) ||
         ((!is_left || either_way) && is_preceded(match.begin, others.ends, link.distance));
}

}  // namespace

void Proximity::start(const RuleTables& tables) {
  tables_ = &tables;
  places_.clear();
  most_places_ = std::max(kFewestPlacesToSettle, tables.side_term_count() / kSideTermsPerPlace);
  progress_ = settled_ = {};
  verdicts_.clear();
}

void Proximity::add(TermId term, Edge begin, Edge end) {
  progress_ = {std::max(progress_.words, begin.words),
               std::max(progress_.widest_match, end.words - begin.words)};
  if (places_.size() >= most_places_) settle(begin.offset);
  places_.add(term, {begin, end});
}

bool Proximity::holds(uint32_t near, bool is_at_end) {
  const uint64_t grouping = places_.group();
  Verdict& verdict = verdicts_.find_or_add(near).first;
  if (verdict.holds || verdict.grouping == grouping) return verdict.holds;
  const Chain chain = chain_from(near);
  if (chain.is_negated && !is_at_end) return false;
  verdict = {near, test(chain, kPastAllWords), grouping};
  return verdict.holds;
}

Proximity::Chain Proximity::chain_from(uint32_t first) const {
  Chain chain{first, first, false, tables_->near(first).distance};
  while (chain.last + 1 < tables_->near_count() &&
         tables_->near(chain.last + 1).has(Near::kGoesOn)) {
    host_.pace();
    chain.distance += tables_->near(++chain.last).distance;
  }
  chain.is_negated = tables_->near(chain.last).has(Near::kIsNegated);
  return chain;
}

// A match that ends before this word is in no such chain together with one that is still to come.
uint64_t Proximity::first_word_in_reach(const Chain& chain, Progress progress) {
  // A match that begins inside a word counts one word fewer before it.
  const uint64_t reach =
      chain.distance + (chain.last - chain.first + uint64_t{1}) * (progress.widest_match + 2);
  return progress.words - std::min(progress.words, reach);
}

// No match to come begins before `offset`.
void Proximity::settle(uint64_t offset) {
  places_.group();
  for (uint32_t near = 0; near < tables_->near_count();) {
    const Chain chain = chain_from(near);
    near = chain.last + 1;
    const Verdict* const known = verdicts_.find(chain.first);
    if (known != nullptr && known->holds) continue;
    uint64_t needed_from = first_word_in_reach(chain, progress_);
    if (test(chain, needed_from)) {
      verdicts_.find_or_add(chain.first).first.holds = true;
      continue;
    }
    if (chain.first == chain.last && !chain.is_negated) continue;
    // The matches that NOT NEAR has yet to judge need all that is within their own reach.
    if (chain.is_negated)
      needed_from = first_word_in_reach(chain, {needed_from, progress_.widest_match});
    const uint32_t end = tables_->near(chain.last).end;
    for (uint32_t index = tables_->near(chain.first).left; index < end; ++index)
      places_.spare(tables_->side_term(index), needed_from);
  }
  if (places_.drop_until(offset) > kMostPlacesSpared) {
    throw Error(Fault::kTooLarge,
                "over %zu matches are within the reach of a chain of NEARs or a NOT NEAR",
                kMostPlacesSpared)
        .with_hint("Use smaller distances in those rules, or search the document in parts.");
  }
  settled_ = progress_;
  most_places_ = std::max(most_places_, 2 * places_.size());
}

bool Proximity::test(const Chain& chain, uint64_t open_from) {
  if (chain.first != chain.last || chain.is_negated) return test_chain(chain, open_from);
  return test_pair(tables_->near(chain.first));
}

bool Proximity::test_pair(Near near) {
  const size_t left_count = count_places(near.left, near.right);
  const size_t right_count = left_count == 0 ? 0 : count_places(near.right, near.end);
  if (right_count == 0) return false;
  const bool is_left_fewer = left_count <= right_count;
  const Extents fewer =
      is_left_fewer ? merge(near.left, near.right, side_) : merge(near.right, near.end, side_);
  const uint32_t end = is_left_fewer ? near.end : near.right;
  for (uint32_t index = is_left_fewer ? near.right : near.left; index < end; ++index) {
    const Extents other = places_.of(tables_->side_term(index));
    const Extents& left = is_left_fewer ? fewer : other;
    const Extents& right = is_left_fewer ? other : fewer;
    if (follows(host_, left, right, near.distance) ||
        (!near.has(Near::kIsOrdered) && follows(host_, right, left, near.distance))) {
      return true;
    }
  }
  return false;
}

// From side to side, keeps the matches that are linked to one kept before. NOT NEAR then judges
// those that it has not judged yet, and that end before the word `open_from`.
bool Proximity::test_chain(const Chain& chain, uint64_t open_from) {
  const Near first = tables_->near(chain.first);
  const uint32_t end = chain.last + (chain.is_negated ? 0 : 1);
  if (count_places(first.left, first.right) == 0) return false;
  for (uint32_t index = chain.first; index < end; ++index) {
    if (count_places(tables_->near(index).right, tables_->near(index).end) == 0) return false;
  }
  ExtentList* room = &linked_;
  Extents linked = merge(first.left, first.right, *room);
  for (uint32_t index = chain.first; index < end && linked.size() > 0; ++index) {
    const Near link = tables_->near(index);
    room = room == &linked_ ? &next_linked_ : &linked_;
    room->clear();
    for (const Extent& match : merge(link.right, link.end, side_).matches) {
      if (has_partner(host_, match, false, linked, link)) room->add(match);
    }
    linked = room->sorted();
  }
  if (!chain.is_negated || linked.size() == 0) return linked.size() > 0;

  const Near link = tables_->near(chain.last);
  const Extents unwanted = merge(link.right, link.end, side_);
  const uint64_t judged_until = first_word_in_reach(chain, settled_);
  return std::any_of(linked.matches.begin(), linked.matches.end(), [&](const Extent& match) {
    host_.pace();
    return match.end.words >= judged_until && match.end.words < open_from &&
           !has_partner(host_, match, true, unwanted, link);
  });
}

size_t Proximity::count_places(uint32_t first_side_term, uint32_t end) const {
  size_t count = 0;
  for (uint32_t index = first_side_term; index < end; ++index)
    count += places_.of(tables_->side_term(index)).size();
  // Or a forged side could name one term so often that merging fills memory.
  require_sound(count <= places_.size(), "a NEAR lists a keyword twice");
  return count;
}

// Copies nothing where only one of the terms has been found.
Extents Proximity::merge(uint32_t first_side_term, uint32_t end, ExtentList& room) const {
  const size_t count = count_places(first_side_term, end);
  room.clear();
  for (uint32_t index = first_side_term; index < end; ++index) {
    const Extents own = places_.of(tables_->side_term(index));
    if (own.size() == count) return own;
    host_.pace(own.size());
    for (const Extent& match : own.matches) room.add(match);
  }
  return room.sorted();
}

}  // namespace ac

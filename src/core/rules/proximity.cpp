#include "core/rules/proximity.h"

namespace ac {
namespace {

constexpr size_t kFewestPlacesToSettle = 4096;
// Settling looks up every side term, so it waits until there is one place for this many terms.
constexpr size_t kSideTermsPerPlace = 8;
constexpr uint64_t kPastAllWords = ~uint64_t{0};

// A match that ends before the returned word cannot share an occurrence of `chain` with a match
// that is still to come.
uint64_t first_word_in_reach(const Chain& chain, Progress progress) {
  return progress.words - std::min(progress.words, chain.reach(progress.widest_match));
}

}  // namespace

void Proximity::start(const RuleTables& tables) {
  tables_ = &tables;
  places_.clear();
  most_places_ = std::max(kFewestPlacesToSettle, tables.side_term_count() / kSideTermsPerPlace);
  progress_ = {};
  verdicts_.clear();
}

void Proximity::add(TermId term, Edge begin, Edge end) {
  progress_.add(begin, end);
  if (places_.size() >= most_places_) settle(begin.offset);
  places_.add(term, {begin, end});
}

bool Proximity::holds(uint32_t near, bool is_at_end) {
  const uint64_t grouping = places_.group();
  Verdict& verdict = verdicts_.find_or_add(near).first;
  if (verdict.holds || verdict.grouping == grouping) return verdict.holds;
  const Chain chain = Chain::from(host_, *tables_, near);
  if (chain.is_negated && !is_at_end) return false;
  verdict.holds = test(chain, verdict.judged_until, kPastAllWords);
  verdict.grouping = grouping;
  return verdict.holds;
}

// Tests every chain, and drops the places that none needs. No match to come begins before `offset`.
void Proximity::settle(uint64_t offset) {
  places_.group();
  for (uint32_t near = 0; near < tables_->near_count();) {
    const Chain chain = Chain::from(host_, *tables_, near);
    near = chain.last + 1;
    const Verdict* const known = verdicts_.find(chain.first);
    if (known != nullptr && known->holds) continue;
    uint64_t needed_from = first_word_in_reach(chain, progress_);
    const uint64_t judged_until = known != nullptr ? known->judged_until : 0;
    if (test(chain, judged_until, needed_from)) {
      verdicts_.find_or_add(chain.first).first.holds = true;
      continue;
    }
    if (chain.first == chain.last && !chain.is_negated) continue;
    if (chain.is_negated) {
      // A long match widens the reach, but what has been judged must not be judged again.
      verdicts_.find_or_add(chain.first).first.judged_until = std::max(judged_until, needed_from);
      // The matches that are yet to be judged need all that is within their own reach.
      needed_from = first_word_in_reach(chain, {needed_from, progress_.widest_match});
    }
    const uint32_t end = tables_->near(chain.last).end;
    for (uint32_t index = tables_->near(chain.first).left; index < end; ++index)
      places_.spare(tables_->side_term(index), needed_from);
  }
  require_few_in_reach(places_.drop_until(offset));
  most_places_ = std::max(most_places_, 2 * places_.size());
}

// A NOT NEAR judges only the matches that end from the word `judged_until` on, and before the word
// `open_from`. An unwanted match may still come near the later ones.
bool Proximity::test(const Chain& chain, uint64_t judged_until, uint64_t open_from) {
  if (chain.first == chain.last && !chain.is_negated)
    return follower_.has_pair(*tables_, tables_->near(chain.first));
  const Extents linked = follower_.follow(*tables_, chain, [](const Extents& /*side*/) {});
  if (!chain.is_negated || linked.size() == 0) return linked.size() > 0;

  const Near link = tables_->near(chain.last);
  const Extents unwanted = follower_.unwanted_near(*tables_, chain, linked);
  return std::any_of(linked.matches.begin(), linked.matches.end(), [&](const Extent& match) {
    host_.pace();
    return match.end.words >= judged_until && match.end.words < open_from &&
           !has_partner(host_, match, true, unwanted, link);
  });
}

}  // namespace ac

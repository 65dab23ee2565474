#include "core/rules/evidence.h"

#include <tuple>

#include "core/base/sort.h"
#include "core/format/damage.h"

namespace ac {
namespace {

constexpr size_t kFewestForRound = 1024;
// A round that comes to more decisions than this, and than there are reports, is cut short.
constexpr size_t kManyDecisions = size_t{1} << 16;
// The search for a match's nearest partner passes at most this many matches that overlap it.
constexpr ptrdiff_t kMostOverlapsPassed = 16;

}  // namespace

Evidence::Evidence(Host& host, const Reports& reports)
    : host_(host),
      reports_(reports),
      chains_(host),
      chain_terms_(host),
      waiting_(host),
      places_(host),
      follower_(host, places_),
      members_(host),
      leftwards_(host),
      sides_(host),
      kept_(host),
      decisions_(host) {}

void Evidence::start(const RuleTables& tables, const TermSet& found, Wanted wanted) {
  tables_ = &tables;
  wanted_ = wanted;
  chains_.clear();
  chain_terms_.clear();
  max_distance_ = 0;
  size_t side_terms = 0;
  for (auto rest = reports_.conditions(); !rest.empty();) {
    uint32_t first = link_of(rest.front().side);
    for (; first > 0 && tables.near(first).has(Near::kGoesOn); --first) host_.pace();
    const Chain chain = Chain::from(host_, tables, first);
    size_t count = 1;
    while (count < rest.size() && link_of(rest[count].side) <= chain.last) ++count;
    chains_.push_back({chain, rest.first(count)});
    rest = rest.subspan(count);

    for (uint32_t link = chain.first; link <= chain.last; ++link)
      max_distance_ = std::max(max_distance_, tables.near(link).distance);
    const uint32_t end = tables.near(chain.last).end;
    for (uint32_t index = tables.near(chain.first).left; index < end; ++index, ++side_terms) {
      host_.pace(2);
      if (found.contains(tables.side_term(index)))
        chain_terms_.find_or_add(tables.side_term(index));
    }
  }
  // A round looks up every term of these chains, so it waits for at least half as many matches as
  // there are terms.
  fewest_for_round_ = round_at_ = std::max(kFewestForRound, side_terms / 2);
  most_in_round_ = ~size_t{0};
  progress_ = {};
  waiting_.clear();
  undecided_ = 0;
}

void Evidence::add(TermId term, TermMatch match, Edge begin, Edge end) {
  progress_.add(begin, end);
  waiting_.push_back({{begin, end}, match, term, reports_.first_of(term), is_in_chain(term)});
}

void Evidence::decide(bool is_at_end, Buffer<Finding>& findings) {
  const uint64_t words = reach();
  const size_t decidable = count_decidable(is_at_end, words);
  round_end_ = undecided_ + decidable;
  if (decidable > most_in_round_) {
    const size_t cut = start_of(undecided_ + most_in_round_);
    if (cut > undecided_) round_end_ = cut;
    most_in_round_ *= 2;
  }
  decisions_.clear();
  list_places(words);
  for (size_t index = undecided_; index < round_end_; ++index) {
    const Waiting& waiting = waiting_[index];
    const Reports::Index report = reports_.first_of(waiting.term);
    if (report != Reports::kNone)
      add_decision(
          {{static_cast<uint32_t>(index), waiting.match.begin, waiting.match.end}, report});
  }
  for (const ShownChain& shown : chains_) {
    if (round_end_ > undecided_ && find_members(shown.chain)) report_members(shown);
  }
  sort_decisions();
  for (const auto& [member, report] : decisions_)
    findings.push_back({waiting_[member.index].match, report, member.from, member.to});

  const bool was_cut = round_end_ < undecided_ + decidable;
  undecided_ = round_end_;
  drop_out_of_reach(words);
  round_at_ = was_cut ? 0 : std::max(fewest_for_round_, 2 * waiting_.size());
  if (!was_cut) require_few_in_reach(waiting_.size());
}

uint64_t Evidence::reach() const {
  uint64_t words = 0;
  for (const ShownChain& shown : chains_)
    words = std::max(words, shown.chain.reach(progress_.widest_match));
  host_.pace(chains_.size());
  return words;
}

// Returns the first undecided match that starts where this one does.
size_t Evidence::start_of(size_t index) const {
  const uint32_t begin = waiting_[index].match.begin;
  while (index > undecided_ && waiting_[index - 1].match.begin == begin) --index;
  return index;
}

size_t Evidence::count_decidable(bool is_at_end, uint64_t reach) const {
  host_.pace(waiting_.size());
  for (size_t index = undecided_; index < waiting_.size() && !is_at_end; ++index) {
    const Waiting& waiting = waiting_[index];
    if (waiting.is_in_chain && waiting.extent.end.words + reach >= progress_.words)
      return start_of(index) - undecided_;
  }
  return waiting_.size() - undecided_;
}

// Lists the matches that can be in a chain with one that this round decides.
void Evidence::list_places(uint64_t reach) {
  places_.clear();
  uint64_t last_word = 0;
  for (uint32_t index = 0; index < waiting_.size(); ++index) {
    const Waiting& waiting = waiting_[index];
    const Extent& extent = waiting.extent;
    if (index < round_end_) last_word = std::max(last_word, extent.end.words + reach);
    if (extent.begin.words > last_word + 1) break;
    if (waiting.is_in_chain) places_.add(waiting.term, {extent.begin, extent.end, index});
  }
  places_.group();
}

// Lists, side by side, the matches that are in a whole occurrence of the chain. Following it from
// left to right leaves those with partners to the left, and going back, those with both.
bool Evidence::find_members(const Chain& chain) {
  members_.clear();
  sides_.clear();
  const Extents last = follower_.follow(*tables_, chain, [&](const Extents& linked) {
    host_.pace(linked.size());
    sides_.push_back({members_.size(), linked.size()});
    for (const Extent& extent : linked.matches) {
      const TermMatch& match = waiting_[extent.index].match;
      members_.push_back({extent.index, match.begin, match.end});
    }
    // Each match counts once for each side that it is on, and a chain may repeat a keyword.
    require_few_in_reach(members_.size() / 4);
  });
  if (last.size() == 0) return false;

  const auto keep = [&](uint32_t side, const Extents& on_right, bool wants_partner) {
    const Near link = tables_->near(chain.first + side);
    const std::span<Member> members = members_of(side);
    const auto end = std::remove_if(members.begin(), members.end(), [&](const Member& member) {
      return has_partner(host_, waiting_[member.index].extent, true, on_right, link) !=
             wants_partner;
    });
    sides_[side].count = end - members.begin();
  };
  if (chain.is_negated) {
    const Extents unwanted = follower_.unwanted_near(*tables_, chain, last);
    if (unwanted.size() > 0) keep(chain.last_side(), unwanted, false);
  }
  for (uint32_t side = chain.last_side(); side > 0; --side) {
    kept_.clear();
    for (const Member& member : members_of(side)) kept_.add(waiting_[member.index].extent);
    keep(side - 1, kept_.sorted(), true);
  }
  if (wanted_.partners) find_partners(chain);
  return true;
}

// Widens each member's bytes to hold one whole occurrence of the chain: its nearest partner on the
// next side, that one's nearest on the side after, and so on, and likewise towards side 0.
void Evidence::find_partners(const Chain& chain) {
  leftwards_.clear();
  leftwards_.append(members_.data(), members_.size());
  for (uint32_t side = chain.last_side(); side > 0; --side) {
    take_in_partners(members_of(side - 1), members_of(side), true,
                     tables_->near(chain.first + side - 1));
  }
  for (uint32_t side = 1; side <= chain.last_side(); ++side) {
    take_in_partners(members_of(side, leftwards_), members_of(side - 1, leftwards_), false,
                     tables_->near(chain.first + side - 1));
  }
  for (size_t index = 0; index < members_.size(); ++index) {
    members_[index].from = std::min(members_[index].from, leftwards_[index].from);
    members_[index].to = std::max(members_[index].to, leftwards_[index].to);
  }
}

// Widens each member's bytes by those of its nearest partner among `others`.
void Evidence::take_in_partners(std::span<Member> members, std::span<const Member> others,
                                bool is_left, Near link) {
  const bool either_way = !link.has(Near::kIsOrdered);
  const auto extent_of = [&](const Member& member) -> const Extent& {
    return waiting_[member.index].extent;
  };
  for (Member& member : members) {
    host_.pace(16);
    const Extent& own = extent_of(member);
    const auto after = std::partition_point(others.begin(), others.end(), [&](const Member& other) {
      return extent_of(other).begin.offset < own.end.offset;
    });
    const Member* nearest = nullptr;
    uint64_t least_words = uint64_t{link.distance} + 1;
    const auto consider = [&](const Member& other, Edge end, Edge begin) {
      const uint64_t words = begin.words - std::min(begin.words, end.words);
      if (end.offset > begin.offset || words >= least_words) return;
      nearest = &other;
      least_words = words;
    };
    if ((is_left || either_way) && after != others.end())
      consider(*after, own.end, extent_of(*after).begin);
    for (auto other = after; (!is_left || either_way) && other != others.begin() &&
                             after - other < kMostOverlapsPassed;) {
      --other;
      consider(*other, extent_of(*other).end, own.begin);
      if (extent_of(*other).end.offset <= own.begin.offset) break;
    }
    if (nearest == nullptr) continue;
    member.from = std::min(member.from, nearest->from);
    member.to = std::max(member.to, nearest->to);
  }
}

void Evidence::report_members(const ShownChain& shown) {
  const Chain& chain = shown.chain;
  for (uint32_t side = 0; side <= chain.last_side(); ++side) {
    const ChainSide wanted_side = chain_side(chain.first, side);
    for (const Member& member : members_of(side)) {
      host_.pace(4);
      if (member.index < undecided_ || member.index >= round_end_) continue;
      Waiting& waiting = waiting_[member.index];
      const std::pair wanted(wanted_side, waiting.term);
      auto next = std::partition_point(
          shown.conditions.begin(), shown.conditions.end(),
          [&](const Reports::Condition& each) { return std::pair(each.side, each.term) < wanted; });
      for (; next != shown.conditions.end() && std::pair(next->side, next->term) == wanted;
           ++next) {
        if (!wanted_.all_reports && next->report > waiting.lowest_report) break;
        waiting.lowest_report = std::min(waiting.lowest_report, next->report);
        add_decision({member, next->report});
      }
    }
  }
}

// Thousands of rules may each report every match. A round that comes to too many decisions leaves
// its later matches to the next, and the next then takes on no more than this one managed.
void Evidence::add_decision(Decision decision) {
  host_.pace();
  if (decision.member.index >= round_end_) return;
  decisions_.push_back(decision);
  const size_t many = std::max(kManyDecisions, reports_.size());
  if (decisions_.size() < 4 * many) return;
  sort_decisions();
  if (decisions_.size() <= 2 * many) return;
  // A start has each report at most once, so some start comes before this one.
  round_end_ = start_of(decisions_[2 * many].member.index);
  require_sound(round_end_ > undecided_, "a keyword is listed twice");
  most_in_round_ = round_end_ - undecided_;
  while (!decisions_.empty() && decisions_.back().member.index >= round_end_)
    decisions_.resize(decisions_.size() - 1);
}

// A rule may name a keyword in several chains. Its match is still reported once, with the partners
// that take the fewest bytes.
void Evidence::sort_decisions() {
  paced_sort(host_, decisions_, [](const Decision& left, const Decision& right) {
    const auto key = [](const Decision& each) {
      const Member& member = each.member;
      return std::tuple(member.index, each.report, member.to - member.from, member.from);
    };
    return key(left) < key(right);
  });
  const Decision* const end = std::unique(
      decisions_.begin(), decisions_.end(), [](const Decision& left, const Decision& right) {
        return left.member.index == right.member.index && left.report == right.report;
      });
  decisions_.resize(end - decisions_.begin());
}

void Evidence::drop_out_of_reach(uint64_t reach) {
  const uint64_t first_word =
      undecided_ < waiting_.size() ? waiting_[undecided_].extent.begin.words : progress_.words;
  Waiting* const undecided = waiting_.begin() + undecided_;
  Waiting* const end = std::remove_if(waiting_.begin(), undecided, [&](const Waiting& waiting) {
    return !waiting.is_in_chain || waiting.extent.end.words + reach < first_word;
  });
  undecided_ = end - waiting_.begin();
  if (end != undecided)
    waiting_.resize(std::copy(undecided, waiting_.end(), end) - waiting_.begin());
}

}  // namespace ac

#include "core/rules/chain.h"

#include "core/base/error.h"

namespace ac {
namespace {

SideTerms terms_of_side(const RuleTables& tables, const Chain& chain, uint32_t side) {
  return side == 0 ? tables.near(chain.first).left_terms()
                   : tables.near(chain.first + side - 1).right_terms();
}

// Drops the matches that begin before this word, of which the first is one. It gallops, so the cost
// is the logarithm of how many it drops.
void drop_before(Host& host, std::span<const Extent>& matches, uint64_t word) {
  const auto is_before = [&](const Extent& match) { return match.begin.words < word; };
  size_t step = 1;
  for (; step < matches.size() && is_before(matches[step]); step *= 2) {
    host.pace(2);
    matches = matches.subspan(step);
  }
  host.pace();
  const auto rest = matches.subspan(1, std::min(step, matches.size()) - 1);
  matches = {std::partition_point(rest.begin(), rest.end(), is_before), matches.end()};
}

}  // namespace

Chain Chain::from(Host& host, const RuleTables& tables, uint32_t first) {
  Chain chain{first, first, false, tables.near(first).distance};
  while (chain.last + 1 < tables.near_count() && tables.near(chain.last + 1).has(Near::kGoesOn)) {
    host.pace();
    chain.distance += tables.near(++chain.last).distance;
  }
  chain.is_negated = tables.near(chain.last).has(Near::kIsNegated);
  return chain;
}

void require_few_in_reach(size_t match_count) {
  constexpr size_t kMost = 1'000'000;
  if (match_count <= kMost) return;
  throw Error(Fault::kTooLarge, "over %zu matches are within the reach of a NEAR or PRE", kMost)
      .with_hint("Use smaller distances in those rules, or search the document in parts.");
}

bool has_partner(Host& host, const Extent& match, bool is_left, const Extents& others, Near link) {
  host.pace(16);
  const bool either_way = !link.has(Near::kIsOrdered);
  return ((is_left || either_way) && is_followed(match.end, others.matches, link.distance)) ||
         ((!is_left || either_way) && is_preceded(match.begin, others.ends, link.distance));
}

// Calls visit(match) for those of `matches` that have a partner among `others`, while it returns
// true. The two lists leapfrog, and a match is tested only where they come close.
template <class Visit>
bool ChainFollower::for_each_with_partner(std::span<const Extent> matches, bool is_left,
                                          const Extents& others, Near link, Visit&& visit) const {
  // Word numbers are in order only to within one, so this has some to spare.
  const uint64_t close = link.distance + places_.widest_match() + 2;
  for (std::span<const Extent> rest = others.matches; !matches.empty() && !rest.empty();) {
    const uint64_t own_word = matches.front().begin.words;
    const uint64_t other_word = rest.front().begin.words;
    if (own_word + close < other_word) {
      drop_before(host_, matches, other_word - close);
    } else if (other_word + close < own_word) {
      drop_before(host_, rest, own_word - close);
    } else {
      const Extent& match = matches.front();
      if (has_partner(host_, match, is_left, others, link) && !visit(match)) return false;
      matches = matches.subspan(1);
    }
  }
  return true;
}

bool ChainFollower::has_pair(const RuleTables& tables, Near link) {
  const size_t left_count = places_.count(tables, link.left_terms());
  const size_t right_count = left_count == 0 ? 0 : places_.count(tables, link.right_terms());
  if (right_count == 0) return false;
  const bool is_left_fewer = left_count <= right_count;
  const Extents fewer =
      places_.merge(tables, is_left_fewer ? link.left_terms() : link.right_terms(), spare_room());
  const SideTerms terms = is_left_fewer ? link.right_terms() : link.left_terms();
  const auto stop = [](const Extent& /*match*/) { return false; };
  for (uint32_t index = terms.first; index < terms.end; ++index) {
    const Extents other = places_.of(tables.side_term(index));
    const bool has_none =
        fewer.size() <= other.size()
            ? for_each_with_partner(fewer.matches, is_left_fewer, other, link, stop)
            : for_each_with_partner(other.matches, !is_left_fewer, fewer, link, stop);
    if (!has_none) return true;
  }
  return false;
}

// Returns the matches on side 0 that are linked all the way to the side with the fewest.
Extents ChainFollower::first_side(const RuleTables& tables, const Chain& chain) {
  uint32_t rarest = 0;
  size_t fewest = ~size_t{0};
  for (uint32_t side = 0; side <= chain.last_side(); ++side) {
    const size_t count = places_.count(tables, terms_of_side(tables, chain, side));
    if (count == 0) return {};
    if (count >= fewest) continue;
    rarest = side;
    fewest = count;
  }
  Extents linked = places_.merge(tables, terms_of_side(tables, chain, rarest), spare_room());
  for (uint32_t side = rarest; side > 0 && linked.size() > 0; --side)
    linked = partners(tables, chain, side - 1, linked, true, spare_room());
  return linked;
}

// Returns the matches on a side that have a partner among `others`, which are on the next side if
// `is_left`, and otherwise on the one before.
Extents ChainFollower::partners(const RuleTables& tables, const Chain& chain, uint32_t side,
                                const Extents& others, bool is_left, ExtentList& room) const {
  const Near link = tables.near(chain.first + side - (is_left ? 0 : 1));
  const SideTerms terms = terms_of_side(tables, chain, side);
  room.clear();
  if (places_.count(tables, terms) == 0) return {};
  for (uint32_t index = terms.first; index < terms.end; ++index) {
    const std::span<const Extent> matches = places_.of(tables.side_term(index)).matches;
    for_each_with_partner(matches, is_left, others, link, [&](const Extent& match) {
      room.add(match);
      return true;
    });
  }
  return room.sorted();
}

}  // namespace ac

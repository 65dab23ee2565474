#include "core/automaton/entry_traits.h"

#include "core/automaton/duplicate_finder.h"
#include "core/compile/wildcards.h"
#include "core/format/damage.h"

namespace ac {
namespace {

enum class Standing : uint8_t { kLeader, kDescribedLeader, kFollower };

// Finds the leaders. It also makes sure that no entry is in two groups, so that walking them all
// takes linear time.
Buffer<Standing> find_standings(Host& host, const Tables& tables) {
  Buffer<Standing> standings(host, size_t{tables.keyword_count()} + 1, Standing::kLeader);
  standings[kNoKeyword] = Standing::kDescribedLeader;
  for (KeywordId id = 1; id <= tables.keyword_count(); ++id) {
    host.pace();
    const KeywordId next = tables.next_equal(id);
    if (next == kNoKeyword) continue;
    require_sound(standings[next] == Standing::kLeader && tables.length(next) == tables.length(id),
                  "keywords that differ are linked as equal");
    standings[next] = Standing::kFollower;
  }
  return standings;
}

}  // namespace

// Calls describe(leader) for each group, after the group of its longest prefix.
template <class Describe>
void EntryTraits::for_each_group(Host& host, const Tables& tables, Describe&& describe) {
  Buffer<Standing> standings = find_standings(host, tables);
  Buffer<KeywordId> waiting(host);
  for (KeywordId id = 1; id <= tables.keyword_count(); ++id) {
    host.pace();
    waiting.clear();
    for (KeywordId leader = id; standings[leader] == Standing::kLeader;
         leader = tables.shorter(leader)) {
      host.pace();
      standings[leader] = Standing::kDescribedLeader;
      waiting.push_back(leader);
    }
    for (size_t i = waiting.size(); i-- > 0;) describe(waiting[i]);
  }
}

EntryTraits::EntryTraits(Host& host, const KeywordList& list, const Tables& tables,
                         const Options& options, EntryFlags of_all, bool are_terms)
    : own_traits_(host), own_links_(host) {
  const bool has_exceptions = list.size() > list.keyword_count();
  const bool is_needed = has_exceptions || !options.matches_as_written();
  if (!is_needed && !list.shape().has_flags && list.shape().syntax == Syntax::kLiteral) return;
  own_traits_.resize(size_t{tables.keyword_count()} + 1, 0);
  if (!read_flags(host, list, options, of_all) && !is_needed) {
    own_traits_ = Bytes(host);
    return;
  }
  traits_ = view_of(own_traits_);
  if (has_exceptions) own_links_.resize(own_traits_.size(), kNoKeyword);
  // The rules ask about each term, and know of no duplicates but a whole group of one length.
  const bool may_merge = !are_terms || options.matches_as_written();
  DuplicateFinder finder(host, list, tables, options, own_traits_);
  for_each_group(host, tables, [&](KeywordId leader) {
    if (tables.next_equal(leader) == kNoKeyword ||
        (may_merge && link_duplicates(finder, leader, !are_terms))) {
      own_traits_[leader] |= kSpeaksForGroup;
    }
    links_ = {own_links_.data(), own_links_.size()};
    describe_group(host, list, tables, leader);
  });
}

EntryTraits::EntryTraits(Host& host, std::string_view traits, std::string_view links)
    : own_traits_(host),
      own_links_(host),
      traits_(traits),
      links_(reinterpret_cast<const KeywordId*>(links.data()), links.size() / sizeof(KeywordId)) {}

// Returns whether any entry has a flag that matters.
bool EntryTraits::read_flags(Host& host, const KeywordList& list, const Options& options,
                             EntryFlags of_all) {
  const EntryFlags that_matter = (options.ignore_case || options.typos != 0 ? kCaseSensitive : 0) |
                                 (options.whole_words ? kOpenStart | kOpenEnd : 0) |
                                 (options.has_endings() ? kOpenEnd : 0);
  EntryFlags any = 0;
  for (KeywordId id = 1; id <= list.size(); ++id) {
    own_traits_[id] = (spelling_of(host, list, id, options).flags & that_matter) | of_all;
    any |= own_traits_[id];
  }
  own_traits_[kNoKeyword] = any;
  return any != 0;
}

// Returns true if all of the group are duplicates, which needs no links.
bool EntryTraits::link_duplicates(DuplicateFinder& finder, KeywordId leader, bool may_split) {
  const std::span<const DuplicateFinder::Member> members = finder.split(leader);
  size_t sets = 0;
  for (size_t place = 0; place < members.size(); ++place)
    sets += members[place].head == place ? 1 : 0;
  if (sets == 1) return true;
  if (sets == members.size() || !may_split) return false;

  own_links_.resize(kLinkCount * own_traits_.size(), 0);
  KeywordId next_distinct = kNoKeyword;
  for (size_t place = members.size(); place-- > 0;) {
    const KeywordId id = members[place].id;
    const KeywordId first = members[members[place].head].id;
    ++own_link(kDuplicateCount, first);
    if (id == first) {
      own_link(kNextDistinct, id) = std::exchange(next_distinct, id);
    } else {
      own_link(kNextDuplicate, id) = std::exchange(own_link(kNextDuplicate, first), id);
    }
  }
  return false;
}

void EntryTraits::describe_group(Host& host, const KeywordList& list, const Tables& tables,
                                 KeywordId leader) {
  constexpr EntryFlags kOpen = kOpenStart | kOpenEnd;
  const KeywordId prefix = tables.shorter(leader);
  uint8_t traits =
      own_traits_[prefix] & (kAnyOpenStart | kAnyCaseSensitive | kAnyException | kAnyClosedEnd);
  const bool has_exceptions = list.size() > list.keyword_count();
  KeywordId chain_end = leader;
  for (KeywordId id = leader; id != kNoKeyword; id = next_distinct(tables, id)) {
    host.pace();
    const EntryFlags flags = own_traits_[id];
    // A stem stands for keywords of any kind.
    if ((flags & kOpenStart) != 0 || (id > list.size() && any_meets(kOpenStart)))
      traits |= kAnyOpenStart;
    if ((flags & kCaseSensitive) != 0) traits |= kAnyCaseSensitive;
    if ((flags & kOpen) != kOpen) traits |= kAnyClosedEnd;
    if (!has_exceptions || !list.is_exception(id)) continue;
    traits |= kAnyException;
    if (id != leader) own_links_[std::exchange(chain_end, id)] = id;
  }
  if (has_exceptions)
    own_links_[chain_end] = list.is_exception(prefix) ? prefix : own_links_[prefix];
  own_traits_[leader] |= traits;
}

}  // namespace ac

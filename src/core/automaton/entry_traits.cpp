#include "core/automaton/entry_traits.h"

#include "core/compile/spelling.h"
#include "core/format/damage.h"

namespace ac {
namespace {

enum class Role : uint8_t { kLeader, kDescribedLeader, kFollower };

// Also makes sure that no entry is in two groups, so that walking them all takes linear time.
Buffer<Role> find_roles(Host& host, const Tables& tables) {
  Buffer<Role> roles(host, size_t{tables.keyword_count()} + 1, Role::kLeader);
  roles[kNoKeyword] = Role::kDescribedLeader;
  for (KeywordId id = 1; id <= tables.keyword_count(); ++id) {
    host.pace();
    const KeywordId next = tables.next_equal(id);
    if (next == kNoKeyword) continue;
    require_sound(roles[next] == Role::kLeader && tables.length(next) == tables.length(id),
                  "keywords that differ are linked as equal");
    roles[next] = Role::kFollower;
  }
  return roles;
}

}  // namespace

EntryTraits::EntryTraits(Host& host, const KeywordList& list, const Tables& tables,
                         const Options& options, EntryFlags of_all)
    : own_traits_(host), own_links_(host) {
  const bool has_exceptions = list.size() > list.keyword_count();
  if (!has_exceptions && !list.shape().has_flags && list.shape().syntax == Syntax::kLiteral) return;
  if (!read_flags(host, list, options, of_all) && !has_exceptions) {
    own_traits_ = Bytes(host);
    return;
  }
  if (has_exceptions) own_links_.resize(own_traits_.size(), kNoKeyword);
  describe_groups(host, list, tables);
  traits_ = view_of(own_traits_);
  links_ = {own_links_.data(), own_links_.size()};
}

EntryTraits::EntryTraits(Host& host, std::string_view traits, std::string_view links)
    : own_traits_(host),
      own_links_(host),
      traits_(traits),
      links_(reinterpret_cast<const KeywordId*>(links.data()), links.size() / sizeof(KeywordId)) {}

// Returns whether any entry has a flag that matters.
bool EntryTraits::read_flags(Host& host, const KeywordList& list, const Options& options,
                             EntryFlags of_all) {
  const EntryFlags that_matter = (options.ignore_case ? kCaseSensitive : 0) |
                                 (options.whole_words ? kOpenStart | kOpenEnd : 0);
  own_traits_.resize(size_t{list.size()} + 1);
  EntryFlags any = 0;
  for (KeywordId id = 1; id <= list.size(); ++id) {
    own_traits_[id] = (spelling_of(host, list, id, options).flags & that_matter) | of_all;
    any |= own_traits_[id];
  }
  own_traits_[kNoKeyword] = any;
  return any != 0;
}

// Each group after that of its longest prefix.
void EntryTraits::describe_groups(Host& host, const KeywordList& list, const Tables& tables) {
  Buffer<Role> roles = find_roles(host, tables);
  Buffer<KeywordId> waiting(host);
  for (KeywordId id = 1; id <= list.size(); ++id) {
    host.pace();
    waiting.clear();
    for (KeywordId leader = id; roles[leader] == Role::kLeader; leader = tables.shorter(leader)) {
      host.pace();
      roles[leader] = Role::kDescribedLeader;
      waiting.push_back(leader);
    }
    for (size_t i = waiting.size(); i-- > 0;) describe_group(host, list, tables, waiting[i]);
  }
}

void EntryTraits::describe_group(Host& host, const KeywordList& list, const Tables& tables,
                                 KeywordId leader) {
  const KeywordId prefix = tables.shorter(leader);
  const EntryFlags leader_flags = own_traits_[leader];
  uint8_t traits =
      kSpeaksForGroup | (own_traits_[prefix] & (kAnyOpenStart | kAnyCaseSensitive | kAnyException));
  KeywordId chain_end = leader;
  for (KeywordId id = leader; id != kNoKeyword; id = tables.next_equal(id)) {
    host.pace();
    const EntryFlags flags = own_traits_[id];
    if ((flags & kOpenStart) != 0) traits |= kAnyOpenStart;
    if ((flags & kCaseSensitive) != 0) traits |= kAnyCaseSensitive;
    if (list.is_exception(id)) traits |= kAnyException;
    if (id == leader) continue;
    if (flags != leader_flags || (flags & kCaseSensitive) != 0 || list.is_exception(id))
      traits &= ~kSpeaksForGroup;
    if (list.is_exception(id)) own_links_[std::exchange(chain_end, id)] = id;
  }
  if (!own_links_.empty())
    own_links_[chain_end] = list.is_exception(prefix) ? prefix : own_links_[prefix];
  own_traits_[leader] |= traits;
}

}  // namespace ac

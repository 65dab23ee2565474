#include "core/automaton/duplicate_finder.h"

#include "core/compile/wildcards.h"

namespace ac {

DuplicateFinder::DuplicateFinder(Host& host, const KeywordList& list, const Tables& tables,
                                 const Options& options, const Bytes& flags)
    : host_(host),
      list_(list),
      tables_(tables),
      options_(options),
      flags_(flags),
      members_(host),
      literal_(host),
      folds_(host),
      spellings_(host) {}

void DuplicateFinder::read_members(KeywordId leader) {
  members_.clear();
  folds_.clear();
  for (KeywordId id = leader; id != kNoKeyword; id = tables_.next_equal(id)) {
    host_.pace();
    const size_t start = folds_.size();
    if ((flags_[id] & kCaseSensitive) != 0) {
      if (!folder_) {
        Options cased = options_;
        cased.ignore_case = false;
        folder_.emplace(host_, cased);
      }
      folder_->append(spelling_of(host_, list_, id, options_).literal(literal_), folds_);
    }
    members_.push_back({id, static_cast<uint32_t>(members_.size()), start, folds_.size()});
  }
}

std::span<const DuplicateFinder::Member> DuplicateFinder::split(KeywordId leader) {
  read_members(leader);
  spellings_.clear();
  constexpr uint32_t kNone = ~uint32_t{0};
  std::array<uint32_t, (kOpenStart | kOpenEnd) + 1> exceptions{};  // by flags
  exceptions.fill(kNone);
  uint32_t after_any_case = 0;  // the place after the latest keyword that is not case-sensitive
  for (uint32_t place = 0; place < members_.size() && members_[place].id <= list_.size(); ++place) {
    host_.pace(8);
    Member& member = members_[place];
    uint32_t candidate = place - 1;
    if (list_.is_exception(member.id)) {
      candidate = std::exchange(exceptions[flags_of(place) & (kOpenStart | kOpenEnd)], place);
    } else if ((flags_of(place) & kCaseSensitive) == 0) {
      after_any_case = place + 1;
    } else {
      const auto [spelled, is_new] = spellings_.find_or_add(
          view_of(folds_).substr(member.fold_start, member.fold_end - member.fold_start));
      candidate = std::exchange(spelled.latest, place);
      if (is_new || candidate < after_any_case) candidate = kNone;
    }
    if (candidate == kNone || flags_of(candidate) != flags_of(place)) continue;
    // Where a match need not be the keyword's own text, any other keyword could match the same
    // text.
    if (options_.matches_as_written() || list_.is_exception(member.id) ||
        members_[candidate].id + 1 == member.id)
      member.head = members_[candidate].head;
  }
  return {members_.data(), members_.size()};
}

}  // namespace ac

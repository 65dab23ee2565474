#include "core/rules/rule_tables.h"

#include "core/format/damage.h"

namespace ac {
namespace {

RuleTablesHeader read_rule_tables_header(std::string_view stored) {
  require_sound(stored.size() >= sizeof(RuleTablesHeader), "its rules are cut short");
  return load<RuleTablesHeader>(stored.data());
}

template <class T, class Test>
bool holds_for_all(Host& host, StoredArray<T> values, Test test) {
  bool holds = true;
  host.in_slices(values.size(), [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) holds &= test(index, values[index]);
  });
  return holds;
}

// Tells whether `firsts` cuts [0, end) into `count` ranges.
bool is_partition(Host& host, StoredArray<uint32_t> firsts, size_t count, size_t end) {
  return firsts.size() == count + 1 && firsts[0] == 0 && firsts[count] == end &&
         holds_for_all(host, firsts, [&](size_t index, uint32_t first) {
           return index == 0 || firsts[index - 1] <= first;
         });
}

}  // namespace

RuleTables::RuleTables(std::string_view stored, uint32_t rule_count)
    : header_(read_rule_tables_header(stored)), rule_count_(rule_count) {
  const auto take = [&]<class T>(StoredArray<T>& array, RuleTablesHeader::Array name) {
    const size_t size = header_.bytes[name];
    require_sound(size <= stored.size() - stored_size_, "its rules are cut short");
    array = StoredArray<T>(stored.substr(stored_size_, size));
    stored_size_ += size;
  };
  take(steps_, RuleTablesHeader::kSteps);
  take(watches_, RuleTablesHeader::kWatches);
  take(first_watches_, RuleTablesHeader::kFirstWatches);
  take(nears_, RuleTablesHeader::kNears);
  take(side_terms_, RuleTablesHeader::kSideTerms);
  take(shown_terms_, RuleTablesHeader::kShownTerms);
  take(first_shown_, RuleTablesHeader::kFirstShown);
  take(is_beside_near_, RuleTablesHeader::kIsBesideNear);
  take(branches_, RuleTablesHeader::kBranches);
}

void RuleTables::validate(Host& host) const {
  require_sound(steps_are_sound(host), "a rule leads to where it cannot");
  require_sound(watches_are_sound(host), "a keyword wakes what is not a rule");
  require_sound(nears_are_sound(host), "a NEAR has impossible sides");
  require_sound(shown_terms_are_sound(host), "a rule has impossible keywords");
  require_sound(branches_are_sound(host), "a rule has an impossible branch");
}

size_t RuleTables::first_branch_from(uint32_t shown) const {
  size_t low = 0;
  for (size_t high = branches_.size(); low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (branches_[middle].first_shown < shown) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

bool RuleTables::steps_are_sound(Host& host) const {
  const size_t count = steps_.size();
  const auto is_sound = [&](size_t index, Step each) {
    if (each.is_end()) return each.target <= rule_count_;
    // Jumps lead forward or to an end, so every run comes to one.
    return (each.has(Step::kIsNear) ? each.subject() < near_count() : is_term(each.subject())) &&
           (each.target == Step::kFailure || (each.target > index && each.target < count));
  };
  return count > 0 && steps_[Step::kFailure].is_end() && steps_[count - 1].is_end() &&
         holds_for_all(host, steps_, is_sound);
}

bool RuleTables::watches_are_sound(Host& host) const {
  return is_partition(host, first_watches_, size_t{term_count()} + 1, watches_.size()) &&
         holds_for_all(host, watches_, [&](size_t /*index*/, Watch each) {
           return each.guard <= term_count() && each.first_step < steps_.size();
         });
}

bool RuleTables::nears_are_sound(Host& host) const {
  const auto has_sides = [&](size_t /*index*/, Near each) {
    return each.left < each.right && each.right < each.end && each.end <= side_terms_.size();
  };
  return is_beside_near_.size() == size_t{term_count()} + 1 &&
         holds_for_all(host, nears_, has_sides) &&
         holds_for_all(host, side_terms_,
                       [&](size_t /*index*/, TermId term) { return is_term(term); });
}

bool RuleTables::shown_terms_are_sound(Host& host) const {
  return is_partition(host, first_shown_, rule_count_, shown_terms_.size()) &&
         holds_for_all(host, shown_terms_, [&](size_t index, Shown each) {
           const bool is_spelled =
               each.is_repeat()
                   ? each.first_mention() < index && !shown_terms_[each.first_mention()].is_repeat()
                   : is_term(each.spelling);
           return is_term(each.term) && is_spelled && each.side <= 2 * near_count();
         });
}

bool RuleTables::branches_are_sound(Host& host) const {
  return holds_for_all(host, branches_, [&](size_t /*index*/, Branch each) {
    return each.first_shown < each.end_shown && each.end_step <= steps_.size();
  });
}

}  // namespace ac

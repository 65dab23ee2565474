#include "core/rules/reports.h"

#include <tuple>

#include "core/base/sort.h"
#include "core/format/damage.h"

namespace ac {

void Reports::collect(const RuleTables& tables, std::span<const KeywordId> holding,
                      RuleEvaluator& evaluator, bool only_evidence) {
  reports_.clear();
  lists_.clear();
  conditions_.clear();
  KeywordId previous = kNoKeyword;
  for (const KeywordId rule : holding) {
    require_sound(std::exchange(previous, rule) < rule, "a rule is listed twice");
    list_mentions(tables, rule, evaluator, only_evidence);
    add_reports(tables, rule);
  }
  paced_sort(host_, conditions_, [](const Condition& left, const Condition& right) {
    return std::tie(left.side, left.term, left.report) <
           std::tie(right.side, right.term, right.report);
  });
}

// Lists where the rule names the terms that were found, by spelling and then by side. For evidence
// it passes over the branches that do not hold.
void Reports::list_mentions(const RuleTables& tables, KeywordId rule, RuleEvaluator& evaluator,
                            bool only_evidence) {
  mentions_.clear();
  bool has_repeat = false;
  uint32_t index = tables.first_shown(rule);
  const uint32_t end = tables.first_shown(rule + 1);
  size_t next_branch = only_evidence ? tables.first_branch_from(index) : tables.branch_count();
  host_.pace(4);
  while (index < end) {
    host_.pace();
    if (next_branch < tables.branch_count() && tables.branch(next_branch).first_shown <= index) {
      const Branch branch = tables.branch(next_branch++);
      if (branch.first_shown == index && !evaluator.holds(branch)) index = branch.end_shown;
      continue;
    }
    const Shown shown = tables.shown_term(index);
    if (evaluator.found().contains(shown.term) && (only_evidence || !shown.is_repeat())) {
      mentions_.push_back({shown.is_repeat() ? shown.first_mention() : index,
                           only_evidence ? shown.side : kNoSide});
      has_repeat |= shown.is_repeat();
    }
    ++index;
  }
  if (!has_repeat) return;
  paced_sort(host_, mentions_, [](const Mention& left, const Mention& right) {
    return std::tie(left.first, left.side) < std::tie(right.first, right.side);
  });
}

void Reports::add_reports(const RuleTables& tables, KeywordId rule) {
  for (const Mention* next = mentions_.begin(); next != mentions_.end();) {
    const Mention first = *next;
    const Shown shown = tables.shown_term(first.first);
    const auto index = static_cast<Index>(reports_.size());
    reports_.push_back({rule, shown.spelling, kNone});
    // A mention outside any chain comes first, and makes the others' conditions moot.
    if (first.side == kNoSide) {
      const auto [list, is_new] = lists_.find_or_add(shown.term);
      (is_new ? list.first : reports_[list.last].next) = index;
      list.last = index;
    }
    for (; next != mentions_.end() && next->first == first.first; ++next) {
      if (first.side != kNoSide) conditions_.push_back({next->side, shown.term, index});
    }
  }
}

}  // namespace ac

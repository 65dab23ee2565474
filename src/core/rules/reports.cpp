#include "core/rules/reports.h"

#include "core/format/damage.h"

namespace ac {

void Reports::collect(const RuleTables& tables, std::span<const KeywordId> holding,
                      const TermSet& found) {
  reports_.clear();
  chains_.clear();
  KeywordId previous = kNoKeyword;
  for (const KeywordId rule : holding) {
    require_sound(std::exchange(previous, rule) < rule, "a rule is listed twice");
    const uint32_t end = tables.first_shown(rule + 1);
    host_.pace(4 + end - tables.first_shown(rule));
    for (uint32_t index = tables.first_shown(rule); index < end; ++index) {
      const Shown shown = tables.shown_term(index);
      if (found.contains(shown.term)) add(rule, shown);
    }
  }
}

void Reports::add(KeywordId rule, Shown shown) {
  const auto index = static_cast<Index>(reports_.size());
  reports_.push_back({rule, shown.term, shown.spelling, kNone});
  const auto [chain, is_new] = chains_.find_or_add(shown.term);
  (is_new ? chain.first : reports_[chain.last].next) = index;
  chain.last = index;
}

}  // namespace ac

#include "core/rules/evaluator.h"

#include "core/base/sort.h"

namespace ac {
namespace {

// Rules lie far apart in a large set, so each is fetched this many ahead of its turn.
constexpr size_t kFetchAhead = 12;

}  // namespace

void RuleEvaluator::start(const RuleTables& tables, IdSet removed) {
  tables_ = &tables;
  removed_ = removed;
  found_.clear(tables.term_count());
  proximity_.start(tables);
  place_count_ = work_ = 0;
}

std::span<const KeywordId> RuleEvaluator::holding_rules() {
  woken_.clear();
  for (const TermId term : found_.terms()) {
    wake(tables_->first_watch(term), tables_->first_watch(term + 1));
  }
  // Steps are in the order of the rules.
  sort_distinct(host_, woken_);
  size_t holding = 0;
  for (size_t index = 0; index < woken_.size(); ++index) {
    if (index + kFetchAhead < woken_.size()) tables_->prefetch_step(woken_[index + kFetchAhead]);
    const KeywordId rule = run<true>(woken_[index]);
    woken_[holding] = rule;
    holding += rule != kNoKeyword ? 1 : 0;
  }
  return {woken_.data(), holding};
}

// Rules are run in batches that double: the first that holds is found soon, and one that watches
// many terms is still run only a few times.
template <bool kIsAtEnd>
bool RuleEvaluator::finds_holding_rule() {
  const auto batch_has_one = [&] {
    sort_distinct(host_, woken_);
    const bool has_one = std::any_of(woken_.begin(), woken_.end(), [&](uint32_t first_step) {
      return run<kIsAtEnd>(first_step) != kNoKeyword;
    });
    woken_.clear();
    return has_one;
  };
  work_ += found_.terms().size() + proximity_.place_count();
  woken_.clear();
  size_t batch_size = 8;
  // Rules that watch kAlwaysFound are run too, because one such as `a OR -b` is sure to hold once
  // `a` is found.
  for (const TermId term : found_.terms()) {
    const size_t end = tables_->first_watch(term + 1);
    for (size_t next = tables_->first_watch(term); next < end;) {
      const size_t first = std::exchange(next, std::min(end, next + batch_size));
      wake(first, next);
      if (woken_.size() < batch_size) continue;
      if (batch_has_one()) return true;
      batch_size *= 2;
    }
  }
  return batch_has_one();
}

template bool RuleEvaluator::finds_holding_rule<true>();
template bool RuleEvaluator::finds_holding_rule<false>();

// Queues the rules of these watches, but for those whose guard has not been found.
inline void RuleEvaluator::wake(size_t first_watch, size_t end) {
  if (first_watch == end) return;
  size_t count = woken_.size();
  woken_.reserve(count + end - first_watch);
  uint32_t* const woken = woken_.data();
  for (size_t index = first_watch; index < end; ++index) {
    const Watch watch = tables_->watch(index);
    woken[count] = watch.first_step;
    count += found_.may_contain(watch.guard) ? 1 : 0;
  }
  woken_.resize(count);
  work_ += end - first_watch;
  host_.pace(end - first_watch);
}

// Until the end of the document nothing is known to be absent, so a negated test fails.
template <bool kIsAtEnd>
inline uint32_t RuleEvaluator::step_after(uint32_t index, Step step) {
  const bool is_found = step.has(Step::kIsNear) ? proximity_.holds(step.subject(), kIsAtEnd)
                                                : found_.contains(step.subject());
  const bool is_negated = step.has(Step::kIsNegated);
  const bool is_true = kIsAtEnd ? is_found != is_negated : is_found && !is_negated;
  return is_true == step.has(Step::kJumpsIfTrue) ? step.target : index + 1;
}

bool RuleEvaluator::holds(const Branch& branch) {
  uint32_t index = branch.first_step;
  // The only backward jump is to Step::kFailure, which is an end step, so this loop ends.
  while (index < branch.end_step && !tables_->step(index).is_end()) {
    host_.pace();
    index = step_after<true>(index, tables_->step(index));
  }
  return index == branch.if_true;
}

// Runs a rule from its first step. Returns its id if it holds, and otherwise kNoKeyword.
template <bool kIsAtEnd>
inline KeywordId RuleEvaluator::run(uint32_t index) {
  size_t count = 1;
  Step step = tables_->step(index);
  for (; !step.is_end(); step = tables_->step(index), ++count)
    index = step_after<kIsAtEnd>(index, step);
  if constexpr (!kIsAtEnd) work_ += count;
  host_.pace(count);
  return removed_.contains(step.target) ? kNoKeyword : step.target;
}

}  // namespace ac

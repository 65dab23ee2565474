#include "core/rules/triggers.h"

#include "core/base/sort.h"

namespace ac {
namespace {

using Node = RuleParser::Node;

// This is the commonness of what holds when nothing is found, and no sum goes above it.
constexpr uint64_t kCertain = uint64_t{1} << 62;

}  // namespace

void Triggers::choose(RuleParser::NodeId root, const TermId* ids) {
  ids_ = ids;
  watched_.clear();
  needed_.clear();
  if (add_watched(root, false, true) == kCertain) {
    watched_.clear();
    watched_.push_back(kAlwaysFound);
  }
  sort_distinct(host_, watched_);
  paced_sort(host_, needed_, [&](TermId left, TermId right) {
    return std::pair(vocabulary_.commonness(left), left) <
           std::pair(vocabulary_.commonness(right), right);
  });
  needed_.resize(std::unique(needed_.begin(), needed_.end()) - needed_.begin());
}

TermId Triggers::guard_for(TermId term) const {
  for (const TermId needed : needed_) {
    if (needed != term) return needed;
  }
  return term;
}

// Appends the node's best set, and returns how common it is. The rule cannot hold without a node
// that `is_needed`.
uint64_t Triggers::add_watched(RuleParser::NodeId id, bool is_negated, bool is_needed) {
  const Node& node = parser_.node(id);
  host_.pace(node.end_term - node.first_term);
  is_negated = is_negated != node.is_negated;
  if (node.is_test() && is_negated) return kCertain;
  if (node.kind == Node::kKeyword) {
    const TermId term = ids_[node.first_term];
    watched_.push_back(term);
    if (is_needed) needed_.push_back(term);
    return vocabulary_.commonness(term);
  }
  const bool needs_all = (node.kind != Node::kAny) != is_negated;
  const size_t begin = watched_.size();
  uint64_t commonness = needs_all ? kCertain : 0;
  for (auto child = node.first_child; child != RuleParser::kNoNode;
       child = parser_.node(child).next_sibling) {
    if (parser_.node(child).link.is_negated) continue;
    const size_t child_begin = watched_.size();
    const uint64_t of_child = add_watched(child, is_negated, is_needed && needs_all);
    if (!needs_all) {
      commonness = std::min(commonness + of_child, kCertain);
    } else if (of_child < commonness) {
      commonness = of_child;
      const size_t count = watched_.size() - child_begin;
      std::memmove(&watched_[begin], &watched_[child_begin], count * sizeof(TermId));
      watched_.resize(begin + count);
    } else {
      watched_.resize(child_begin);
    }
  }
  return commonness;
}

}  // namespace ac

#include "core/rules/plan.h"

#include "core/base/error.h"
#include "core/base/sort.h"
#include "core/format/envelope.h"

namespace ac {
namespace {

using Node = RuleParser::Node;

// Each term and each NEAR takes at least a byte of the rules' text.
static_assert(kMaxAutomatonBytes < size_t{1} << (32 - Step::kFlagBits));

template <class T>
std::string_view stored_bytes(const Buffer<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

}  // namespace

RulePlan::RulePlan(Host& host, const KeywordList& rules)
    : host_(host),
      parser_(host),
      vocabulary_(host),
      distinct_nears_(host),
      side_(host),
      last_shown_in_(host),
      steps_(host, 1, Step::end(kNoKeyword)),
      watches_(host),
      first_watches_(host),
      nears_(host),
      side_terms_(host),
      shown_terms_(host),
      first_shown_(host, 1, 0),
      is_beside_near_(host) {
  // Rarity is known only once every rule is read. Parsing twice costs less than keeping the trees.
  Buffer<TermId> mentions(host);
  for (KeywordId rule = 1; rule <= rules.keyword_count(); ++rule) {
    parse(rules, rule);
    for (const Term& term : parser_.terms()) mentions.push_back(vocabulary_.add(term));
  }
  last_shown_in_.resize(vocabulary_.size() + 1, kNoKeyword);
  is_beside_near_.resize(vocabulary_.size() + 1, 0);

  Triggers triggers(host, parser_, vocabulary_);
  Buffer<Watcher> watchers(host);
  ids_ = mentions.data();
  for (KeywordId rule = 1; rule <= rules.keyword_count(); ++rule) {
    const NodeId root = parse(rules, rule);
    if (root != RuleParser::kNoNode) {
      const auto first_step = static_cast<uint32_t>(steps_.size());
      add_steps(root, false, first_step + parser_.node(root).test_count, Step::kFailure);
      steps_.push_back(Step::end(rule));
      add_shown_terms(root, rule);
      triggers.choose(root, ids_);
      for (const TermId term : triggers.watched()) {
        watchers.push_back({term, {triggers.guard_for(term), first_step}});
      }
      ids_ += parser_.terms().size();
    }
    first_shown_.push_back(static_cast<uint32_t>(shown_terms_.size()));
  }
  ids_ = nullptr;
  group_by_term(watchers);
  require_storable(size());
}

size_t RulePlan::size() const {
  size_t size = sizeof(RuleTablesHeader);
  for (const std::string_view array : arrays()) size += array.size();
  return size;
}

void RulePlan::write(uint8_t* out) const {
  RuleTablesHeader header{vocabulary_.size(), max_distance_, {}};
  uint8_t* next = out + sizeof header;
  size_t name = 0;
  for (const std::string_view array : arrays()) {
    header.bytes[name++] = static_cast<uint32_t>(array.size());
    paced_copy(host_, bytes_of(array), array.size(), next);
    next += array.size();
  }
  store(out, header);
}

RulePlan::NodeId RulePlan::parse(const KeywordList& rules, KeywordId rule) {
  host_.pace(8);
  try {
    return parser_.parse(rules.keyword(rule).value_or(""));
  } catch (const Error& error) {
    if (error.fault() == Fault::kOverMemoryBudget) throw;
    throw Error(error.fault(), "rule %d: %s", rules.reported_id(rule), error.what());
  }
}

// One of the two targets is always the step after the node's last.
void RulePlan::add_steps(NodeId id, bool is_negated, uint32_t if_true, uint32_t if_false) {
  const Node& node = parser_.node(id);
  is_negated = is_negated != node.is_negated;
  if (node.is_test()) {
    const bool is_near = node.kind == Node::kNear;
    const bool jumps_if_true = if_true != steps_.size() + 1;
    const uint32_t subject = is_near ? add_near(node) : ids_[node.first_term];
    steps_.push_back({subject << Step::kFlagBits | (is_near ? Step::kIsNear : 0) |
                          (is_negated ? Step::kIsNegated : 0) |
                          (jumps_if_true ? Step::kJumpsIfTrue : 0),
                      jumps_if_true ? if_true : if_false});
    return;
  }
  const bool needs_all = (node.kind == Node::kAll) != is_negated;
  NodeId child = node.first_child;
  for (; parser_.node(child).next_sibling != RuleParser::kNoNode;
       child = parser_.node(child).next_sibling) {
    const auto next = static_cast<uint32_t>(steps_.size() + parser_.node(child).test_count);
    add_steps(child, is_negated, needs_all ? next : if_true, needs_all ? if_false : next);
  }
  add_steps(child, is_negated, if_true, if_false);
}

// Equal NEARs are one, so that a document is tested once however many rules share it.
uint32_t RulePlan::add_near(const Node& node) {
  const auto add_side = [&](const Node& side) {
    side_.clear();
    side_.append(ids_ + side.first_term, side.end_term - side.first_term);
    sort_distinct(host_, side_);
    for (const TermId term : side_) is_beside_near_[term] = 1;
    side_terms_.append(side_.data(), side_.size());
    return static_cast<uint32_t>(side_terms_.size());
  };
  const Node& left = parser_.node(node.first_child);
  Near near{node.distance, static_cast<uint32_t>(side_terms_.size()), 0, 0};
  near.right = add_side(left);
  near.end = add_side(parser_.node(left.next_sibling));

  side_terms_.push_back(near.distance);
  side_terms_.push_back(near.right - near.left);
  const uint32_t index =
      distinct_nears_.intern(stored_bytes(side_terms_).substr(near.left * sizeof(TermId)));
  const bool is_new = index == nears_.size();
  side_terms_.resize(is_new ? near.end : near.left);
  if (is_new) nears_.push_back(near);
  max_distance_ = std::max(max_distance_, near.distance);
  return index;
}

void RulePlan::add_shown_terms(NodeId id, KeywordId rule) {
  const Node& node = parser_.node(id);
  if (node.has_not) return;
  if (node.kind == Node::kKeyword) {
    const TermId term = ids_[node.first_term];
    if (std::exchange(last_shown_in_[term], rule) != rule) shown_terms_.push_back(term);
  }
  for (NodeId child = node.first_child; child != RuleParser::kNoNode;
       child = parser_.node(child).next_sibling) {
    add_shown_terms(child, rule);
  }
}

void RulePlan::group_by_term(const Buffer<Watcher>& watchers) {
  first_watches_.resize(vocabulary_.size() + 2, 0);
  for (const Watcher& watcher : watchers) {
    host_.pace();
    ++first_watches_[watcher.term];
  }
  for (size_t term = 1; term < first_watches_.size(); ++term) {
    host_.pace();
    first_watches_[term] += first_watches_[term - 1];
  }
  watches_.resize(watchers.size());
  for (size_t index = watchers.size(); index-- > 0;) {
    host_.pace(2);
    watches_[--first_watches_[watchers[index].term]] = watchers[index].watch;
  }
}

std::array<std::string_view, RuleTablesHeader::kArrayCount> RulePlan::arrays() const {
  return {stored_bytes(steps_),       stored_bytes(watches_),       stored_bytes(first_watches_),
          stored_bytes(nears_),       stored_bytes(side_terms_),    stored_bytes(shown_terms_),
          stored_bytes(first_shown_), stored_bytes(is_beside_near_)};
}

}  // namespace ac

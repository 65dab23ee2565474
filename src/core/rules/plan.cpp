#include "core/rules/plan.h"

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

RulePlan::RulePlan(Host& host, const KeywordList& rules, const Options& options)
    : host_(host),
      parser_(host),
      vocabulary_(host, options),
      ids_(host),
      distinct_nears_(host),
      first_links_(host),
      side_(host),
      near_key_(host),
      first_mentions_(host),
      steps_(host, 1, Step::end(kNoKeyword)),
      watches_(host),
      first_watches_(host),
      nears_(host),
      side_terms_(host),
      shown_terms_(host),
      first_shown_(host, 1, 0),
      is_beside_near_(host),
      branches_(host) {
  // Rarity is known only once every rule is read. Parsing twice costs less than keeping the trees.
  Buffer<TermId> mentions(host);
  for (KeywordId rule = 1; rule <= rules.keyword_count(); ++rule) {
    parse(rules, rule);
    try {
      for (const Term& term : parser_.terms()) mentions.push_back(vocabulary_.add(term));
    } catch (const Error& error) {
      blame_rule(error, rules.reported_id(rule));
    }
  }
  first_mentions_.resize(vocabulary_.size() + 1, 0);
  is_beside_near_.resize(vocabulary_.size() + 1, 0);

  Triggers triggers(host, parser_, vocabulary_);
  Buffer<Watcher> watchers(host);
  spellings_ = mentions.data();
  for (KeywordId rule = 1; rule <= rules.keyword_count(); ++rule) {
    const NodeId root = parse(rules, rule);
    if (root != RuleParser::kNoNode) {
      ids_.clear();
      for (const TermId spelling : std::span(spellings_, parser_.terms().size()))
        ids_.push_back(vocabulary_.term_of(spelling));
      const auto first_step = static_cast<uint32_t>(steps_.size());
      add_steps(root, {}, first_step + parser_.node(root).test_count, Step::kFailure);
      steps_.push_back(Step::end(rule));
      triggers.choose(root, ids_.data());
      for (const TermId term : triggers.watched()) {
        watchers.push_back({term, {triggers.guard_for(term), first_step}});
      }
      spellings_ += parser_.terms().size();
    }
    first_shown_.push_back(static_cast<uint32_t>(shown_terms_.size()));
  }
  spellings_ = nullptr;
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
  return parser_.parse_listed(rules.keyword(rule).value_or(""), rules.shape().format,
                              rules.reported_id(rule));
}

// Appends the node's steps, and the terms that it shows. Running the steps leads to `if_true` or to
// `if_false`, one of which is always the step after the node's last.
void RulePlan::add_steps(NodeId id, Context context, uint32_t if_true, uint32_t if_false) {
  const Node& node = parser_.node(id);
  const bool is_negated = context.is_negated != node.is_negated;
  const bool is_shown = context.is_shown && !node.has_not;
  const auto first_step = static_cast<uint32_t>(steps_.size());
  if (node.is_test()) {
    const bool is_near = node.kind == Node::kNear;
    const bool jumps_if_true = if_true != first_step + 1;
    const uint32_t subject = is_near ? add_near(node) : ids_[node.first_term];
    steps_.push_back({subject << Step::kFlagBits | (is_near ? Step::kIsNear : 0) |
                          (is_negated ? Step::kIsNegated : 0) |
                          (jumps_if_true ? Step::kJumpsIfTrue : 0),
                      jumps_if_true ? if_true : if_false});
    if (is_shown) is_near ? show_sides(node, subject) : show(node.first_term, kNoSide);
    return;
  }

  const bool is_branch = is_shown && context.is_alternative && node.kind == Node::kAll;
  const size_t branch = branches_.size();
  const auto first_shown = static_cast<uint32_t>(shown_terms_.size());
  if (is_branch)
    branches_.push_back({first_shown, 0, first_step, first_step + node.test_count, if_true});

  const Context inside{is_negated, is_shown, node.kind == Node::kAny};
  const bool needs_all = (node.kind == Node::kAll) != is_negated;
  NodeId child = node.first_child;
  for (; parser_.node(child).next_sibling != RuleParser::kNoNode;
       child = parser_.node(child).next_sibling) {
    const auto next = static_cast<uint32_t>(steps_.size() + parser_.node(child).test_count);
    add_steps(child, inside, needs_all ? next : if_true, needs_all ? if_false : next);
  }
  add_steps(child, inside, if_true, if_false);

  if (!is_branch) return;
  branches_[branch].end_shown = static_cast<uint32_t>(shown_terms_.size());
  if (shown_terms_.size() == first_shown) branches_.resize(branch);
}

// Appends the side's distinct terms, and returns where they end.
uint32_t RulePlan::add_side(const Node& side) {
  side_.clear();
  side_.append(&ids_[side.first_term], side.end_term - side.first_term);
  sort_distinct(host_, side_);
  for (const TermId term : side_) is_beside_near_[term] = 1;
  side_terms_.append(side_.data(), side_.size());
  return static_cast<uint32_t>(side_terms_.size());
}

// Adds a chain, and returns its first link. Equal NEARs are one, so that a document is tested once
// however many rules share it.
uint32_t RulePlan::add_near(const Node& node) {
  const auto first_link = static_cast<uint32_t>(nears_.size());
  const auto first_term = static_cast<uint32_t>(side_terms_.size());
  const Node* side = &parser_.node(node.first_child);
  Near near{0, 0, first_term, add_side(*side)};
  near_key_.clear();
  while (side->next_sibling != RuleParser::kNoNode) {
    side = &parser_.node(side->next_sibling);
    const Link link = side->link;
    near = {link.distance, near.right, near.end, add_side(*side),
            (link.is_ordered ? Near::kIsOrdered : 0) | (link.is_negated ? Near::kIsNegated : 0) |
                (nears_.size() > first_link ? Near::kGoesOn : 0)};
    nears_.push_back(near);
    for (const uint32_t part : {near.distance, near.flags, near.right - near.left})
      near_key_.push_back(part);
    max_distance_ = std::max(max_distance_, near.distance);
  }
  near_key_.append(&side_terms_[first_term], near.end - first_term);
  near_key_.push_back(near.end - first_term);

  const uint32_t index = distinct_nears_.intern(stored_bytes(near_key_));
  if (index == first_links_.size()) {
    first_links_.push_back(first_link);
  } else {
    nears_.resize(first_link);
    side_terms_.resize(first_term);
  }
  return first_links_[index];
}

void RulePlan::show_sides(const Node& near, uint32_t first_link) {
  uint32_t number = 0;
  for (NodeId id = near.first_child; id != RuleParser::kNoNode; ++number) {
    const Node& side = parser_.node(id);
    for (uint32_t index = side.first_term; index < side.end_term && !side.has_not; ++index)
      show(index, chain_side(first_link, number));
    id = side.next_sibling;
  }
}

void RulePlan::show(uint32_t term_index, ChainSide side) {
  const TermId spelling = spellings_[term_index];
  uint32_t& first = first_mentions_[spelling];
  const bool is_repeat = first > first_shown_.back();
  shown_terms_.push_back(
      {ids_[term_index], is_repeat ? Shown::kIsRepeat | (first - 1) : spelling, side});
  if (!is_repeat) first = static_cast<uint32_t>(shown_terms_.size());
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
  return {stored_bytes(steps_),       stored_bytes(watches_),        stored_bytes(first_watches_),
          stored_bytes(nears_),       stored_bytes(side_terms_),     stored_bytes(shown_terms_),
          stored_bytes(first_shown_), stored_bytes(is_beside_near_), stored_bytes(branches_)};
}

}  // namespace ac

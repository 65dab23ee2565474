#include "core/rules/parser.h"

#include <cinttypes>
#include <cstdio>

#include "core/text/options.h"

namespace ac {

using NodeId = RuleParser::NodeId;

void blame_rule(const Error& error, int64_t id) {
  if (error.fault() == Fault::kOverMemoryBudget) throw Error(error);
  throw Error(error.fault(), "rule %" PRId64 ": %s", id, error.what());
}

// Rules such as `a OR PRE/3` were accepted when PRE/3 was a keyword, so they still are.
NodeId RuleParser::parse(std::string_view rule, uint32_t format) {
  try {
    return parse_strictly(rule, format);
  } catch (const Error& error) {
    if (error.fault() != Fault::kSyntax || format_needed() == kFirstRuleFormat) throw;
    try {
      return parse_strictly(rule, kFirstRuleFormat);
    } catch (const Error& earlier) {
      throw Error(earlier.fault() == Fault::kSyntax ? error : earlier);
    }
  }
}

NodeId RuleParser::parse_listed(std::string_view rule, uint32_t format, int64_t id) {
  try {
    return parse(rule, format);
  } catch (const Error& error) {
    blame_rule(error, id);
  }
}

NodeId RuleParser::parse_strictly(std::string_view rule, uint32_t format,
                                  std::span<const uint32_t> positions) {
  if (rule.size() > kMaxKeywordBytes) {
    throw Error(Fault::kTooLarge, "%zu bytes long, over the limit of %zu", rule.size(),
                kMaxKeywordBytes);
  }
  nodes_.clear();
  terms_.clear();
  depth_ = 0;
  has_chain_ = false;
  lexer_.start(rule, format, positions);
  token_ = lexer_.next();
  if (token_.kind == Token::kEnd) return kNoNode;
  const NodeId root = parse_any();
  if (token_.kind != Token::kEnd) lexer_.fail(token_.offset, "a \"(\" before this \")\"");
  return root;
}

NodeId RuleParser::parse_any() {
  NodeId last = parse_all();
  if (token_.kind != Token::kOr) return last;
  const NodeId any = add_parent(Node::kAny, last);
  while (take(Token::kOr)) last = add_child(any, last, parse_all());
  return any;
}

NodeId RuleParser::parse_all() {
  const auto goes_on = [&] {
    return token_.kind != Token::kOr && token_.kind != Token::kClose && token_.kind != Token::kEnd;
  };
  NodeId last = parse_negation();
  if (!goes_on()) return last;
  const NodeId all = add_parent(Node::kAll, last);
  while (goes_on()) {
    take(Token::kAnd);
    last = add_child(all, last, parse_negation());
  }
  return all;
}

NodeId RuleParser::parse_negation() {
  size_t count = 0;
  while (take(Token::kNot)) ++count;
  const NodeId id = parse_near();
  if (count == 0) return id;
  Node& negated = nodes_[id];
  negated.is_negated = negated.is_negated != (count % 2 == 1);
  negated.has_not = true;
  negated.is_plain = false;
  return id;
}

NodeId RuleParser::parse_near() {
  const size_t left_offset = token_.offset;
  const NodeId left = parse_operand();
  if (token_.kind != Token::kNear) return left;
  require_plain(left, left_offset);
  const NodeId near = add_parent(Node::kNear, left);
  for (NodeId last = left; token_.kind == Token::kNear;) {
    if (last != left) {
      if (!lexer_.has_chains()) lexer_.fail(token_.offset, "AND or OR between two NEARs");
      has_chain_ = true;
    }
    if (nodes_[last].link.is_negated)
      lexer_.fail(token_.offset, "AND or OR, since NOT NEAR ends a chain");
    const Link link = token_.link;
    take(Token::kNear);
    const size_t offset = token_.offset;
    last = add_child(near, last, parse_operand());
    require_plain(last, offset);
    nodes_[last].link = link;
    nodes_[last].has_not = link.is_negated;
  }
  nodes_[near].test_count = 1;
  return near;
}

NodeId RuleParser::parse_operand() {
  if (token_.kind == Token::kOpen) return parse_group();
  if (token_.kind != Token::kKeyword) lexer_.fail(token_.offset, "a keyword or \"(\"");
  const auto index = static_cast<uint32_t>(terms_.size());
  terms_.push_back(token_.term);
  take(Token::kKeyword);
  return add({.is_plain = true, .first_term = index, .end_term = index + 1});
}

NodeId RuleParser::parse_group() {
  const size_t opening = token_.offset;
  if (++depth_ > kMaxRuleDepth) {
    throw Error(Fault::kTooLarge, "parentheses at character %zu nest over the limit of %zu",
                lexer_.position_of(opening), kMaxRuleDepth);
  }
  take(Token::kOpen);
  const NodeId inside = parse_any();
  if (!take(Token::kClose)) {
    std::array<char, 80> expected{};
    std::snprintf(expected.data(), expected.size(), "\")\" to close the \"(\" at character %zu",
                  lexer_.position_of(opening));
    lexer_.fail(token_.offset, expected.data());
  }
  --depth_;
  return inside;
}

void RuleParser::require_plain(NodeId side, size_t offset) const {
  if (!nodes_[side].is_plain) lexer_.fail(offset, "a keyword or an OR of keywords beside NEAR");
}

bool RuleParser::take(Token::Kind kind) {
  if (token_.kind != kind) return false;
  token_ = lexer_.next();
  return true;
}

NodeId RuleParser::add(const Node& node) {
  nodes_.push_back(node);
  return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId RuleParser::add_parent(Node::Kind kind, NodeId first_child) {
  const Node& child = nodes_[first_child];
  return add({.kind = kind,
              .is_plain = kind == Node::kAny && child.is_plain,
              .test_count = child.test_count,
              .first_term = child.first_term,
              .end_term = child.end_term,
              .first_child = first_child});
}

// Returns `child`.
NodeId RuleParser::add_child(NodeId parent, NodeId last_child, NodeId child) {
  nodes_[last_child].next_sibling = child;
  Node& grown = nodes_[parent];
  grown.is_plain = grown.is_plain && nodes_[child].is_plain;
  grown.test_count += nodes_[child].test_count;
  grown.end_term = nodes_[child].end_term;
  return child;
}

}  // namespace ac

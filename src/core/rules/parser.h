// The grammar of a rule:
//
//   any      = all {"OR" all}
//   all      = negation {["AND"] negation}
//   negation = {"NOT" | "-"} near
//   near     = operand ["NEAR/n" operand]
//   operand  = keyword | "(" any ")"
//
// Only parentheses recurse, so their limit bounds the stack, here and wherever the tree is walked.
#pragma once

#include "core/rules/lexer.h"

namespace ac {

inline constexpr size_t kMaxRuleDepth = 100;

class RuleParser {
 public:
  using NodeId = uint32_t;
  static constexpr NodeId kNoNode = ~NodeId{0};

  struct Node {
    enum Kind : uint8_t { kKeyword, kNear, kAll, kAny };

    bool is_test() const { return kind == kKeyword || kind == kNear; }

    Kind kind = kKeyword;
    bool is_negated = false;  // by an odd number of NOTs
    bool has_not = false;     // by any number
    bool is_plain = false;    // a keyword, or an OR of keywords
    uint32_t distance = 0;
    uint32_t test_count = 1;  // of keywords and NEARs, not counting the sides of a NEAR
    // Its terms are [first_term, end_term).
    uint32_t first_term = 0;
    uint32_t end_term = 0;
    NodeId first_child = kNoNode;
    NodeId next_sibling = kNoNode;
  };

  explicit RuleParser(Host& host) : lexer_(host), nodes_(host), terms_(host) {}

  // The root, or kNoNode for a blank rule. Throws Error for a bad one. The tree lasts as long as
  // `rule`, and until the next call.
  NodeId parse(std::string_view rule);

  const Node& node(NodeId id) const { return nodes_[id]; }
  // In the order they are written.
  std::span<const Term> terms() const { return {terms_.data(), terms_.size()}; }

 private:
  NodeId parse_any();
  NodeId parse_all();
  NodeId parse_negation();
  NodeId parse_near();
  NodeId parse_operand();
  NodeId parse_group();
  void require_plain(NodeId side, size_t offset) const;

  bool take(Token::Kind kind);
  NodeId add(const Node& node);
  NodeId add_parent(Node::Kind kind, NodeId first_child);
  NodeId add_child(NodeId parent, NodeId last_child, NodeId child);

  Lexer lexer_;
  Token token_;
  size_t depth_ = 0;
  Buffer<Node> nodes_;
  Buffer<Term> terms_;
};

}  // namespace ac

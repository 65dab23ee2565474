// The grammar of a rule:
//
//   any      = all {"OR" all}
//   all      = negation {["AND"] negation}
//   negation = {"NOT" | "-"} near
//   near     = operand {link operand} ["NOT" link operand]
//   link     = "NEAR/n" | "PRE/n"
//   operand  = keyword | "(" any ")"
//
// Only parentheses recurse, so their limit bounds the stack, here and wherever the tree is walked.
#pragma once

#include "core/base/error.h"
#include "core/rules/lexer.h"

namespace ac {

inline constexpr size_t kMaxRuleDepth = 100;

// Throws the error again, with the id of the rule that it is about.
[[noreturn]] void blame_rule(const Error& error, int64_t id);

class RuleParser {
 public:
  using NodeId = uint32_t;
  static constexpr NodeId kNoNode = ~NodeId{0};

  struct Node {
    enum Kind : uint8_t { kKeyword, kNear, kAll, kAny };

    bool is_test() const { return kind == kKeyword || kind == kNear; }

    Kind kind = kKeyword;
    bool is_negated = false;  // it has an odd number of NOTs
    bool has_not = false;     // it has any NOT, so its keywords are not shown
    bool is_plain = false;    // a keyword, or an OR of keywords
    Link link = {};           // for a side of a NEAR, its link to the side before
    uint32_t test_count = 1;  // its keywords and NEARs, not counting the sides of a NEAR
    // Its terms are [first_term, end_term).
    uint32_t first_term = 0;
    uint32_t end_term = 0;
    NodeId first_child = kNoNode;
    NodeId next_sibling = kNoNode;
  };

  explicit RuleParser(Host& host) : lexer_(host), nodes_(host), terms_(host) {}

  // Returns the root, or kNoNode for a blank rule, and throws Error for a bad one. The tree lasts
  // as long as `rule`, and until the next call. A rule that is valid only in an earlier format's
  // grammar is read in that grammar.
  NodeId parse(std::string_view rule, uint32_t format = kChainFormat);
  // Does the same, and puts the rule's id in its errors.
  NodeId parse_listed(std::string_view rule, uint32_t format, int64_t id);
  // Parses with that format's grammar alone. See Lexer::start() for `positions`.
  NodeId parse_strictly(std::string_view rule, uint32_t format,
                        std::span<const uint32_t> positions = {});

  // Returns the earliest format that reads the rule as it has just been read.
  uint32_t format_needed() const {
    return has_chain_ || lexer_.needs_chain_format() ? kChainFormat : kFirstRuleFormat;
  }

  const Node& node(NodeId id) const { return nodes_[id]; }
  // Returns the rule's keywords, in the order they are written.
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
  bool has_chain_ = false;
  Buffer<Node> nodes_;
  Buffer<Term> terms_;
};

}  // namespace ac

// A slow evaluator written straight from the definition of rules. It takes trees, and the core
// takes their text, so the two share no parser.
#pragma once

#include <set>

#include "support/reference.h"

namespace ac::test {

struct RuleTree {
  enum Kind : uint8_t { kKeyword, kNear, kNot, kAnd, kOr };  // in order of binding

  // With no more parentheses than it needs.
  std::string text() const;
  std::string spelling() const { return (open_start ? "*" : "") + literal + (open_end ? "*" : ""); }

  Kind kind = kKeyword;
  std::vector<RuleTree> children = {};
  std::string literal = {};  // has no star, backslash or quote
  bool open_start = false;
  bool open_end = false;
  bool case_sensitive = false;
  // Of a side of a NEAR: how it is linked to the side before it.
  size_t distance = 0;
  bool is_ordered = false;
  bool is_unwanted = false;
  bool is_terse = false;  // written without AND, with "-" for NOT, or without quotes
};

Strings texts_of(const std::vector<RuleTree>& rules);

// Its NEAR knows words of letters, digits and marks, and Han characters.
class RulesReference {
 public:
  // Of `extras`, it reads the exceptions and the ids.
  RulesReference(const std::vector<RuleTree>& rules, const Options& options, const Strings& labels,
                 const Extras& extras);

  Outcome expect(std::string_view text, bool positions_in_bytes = false) const;

 private:
  using Spans = std::vector<Reference::Span>;

  struct Rule {
    RuleTree tree;
    std::string label;
  };
  // Each keyword of each rule, numbered from 1.
  struct Leaf {
    int64_t rule;
    const RuleTree* keyword;
    bool is_shown;
    int64_t shown_as;  // the rule's first leaf that is shown and spelled alike
  };

  void add_leaves(int64_t rule, const RuleTree& tree, bool is_shown);
  Spans spans_of(const RuleTree& side, const Spans& all) const;
  bool holds(const RuleTree& tree, const Spans& all, const Spans& words) const;
  bool goes_on(const RuleTree& chain, size_t side, const Reference::Span& from, const Spans& all,
               const Spans& words, std::set<Reference::Span>* evidence = nullptr) const;
  void add_evidence(const RuleTree& tree, const Spans& all, const Spans& words,
                    std::set<Reference::Span>& evidence) const;
  Spans shown_spans(const std::vector<int64_t>& holding, Spans all, const Spans& words) const;
  void name_rules(Outcome& outcome) const;

  bool shows_evidence_;
  std::map<int64_t, Rule> rules_;
  std::vector<Leaf> leaves_;
  std::optional<Reference> matcher_;
};

}  // namespace ac::test

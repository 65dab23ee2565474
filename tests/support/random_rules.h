// Random rules and text for them, from a seed or from a fuzzer's bytes.
#pragma once

#include "support/reference_rules.h"

namespace ac::test {

// pick(n) gives a number below n.
template <class Pick>
class RandomRules {
 public:
  explicit RandomRules(Pick pick) : pick_(pick) {
    for (size_t count = 2 + pick_(8); count > 0; --count) words_.push_back(word());
    for (size_t count = 1 + pick_(10); count > 0; --count) {
      rules.push_back(rule(pick_(4)));
      labels.push_back(pick_(3) == 0 ? std::nullopt : std::optional(std::to_string(pick_(4))));
      extras.ids.push_back(static_cast<int64_t>(pick_(5) * 100 + count) - 200);
    }
    for (size_t count = pick_(6); count > 3; --count)
      extras.exceptions.emplace_back(keyword().spelling());
  }

  std::string text(size_t most_words) {
    constexpr std::array kGaps{" ", " ", " ", " ", "", ", ", "\n ", "-", " x ", " x y z "};
    std::string result;
    for (size_t count = pick_(most_words + 1); count > 0; --count) {
      result += pick_(5) == 4 ? word() : words_[pick_(words_.size())];
      result += kGaps[pick_(kGaps.size())];
    }
    return result;
  }

  std::vector<RuleTree> rules;
  Strings labels;
  Extras extras;

 private:
  std::string word() {
    constexpr std::array kLetters{"a", "a", "b",       "A", "s",  "ß",
                                  "e", "é", "e\u0301", "Ж", "上", "1"};
    std::string result;
    for (size_t count = 1 + pick_(3); count > 0; --count)
      result += kLetters[pick_(kLetters.size())];
    return result;
  }

  RuleTree keyword() {
    RuleTree tree{.literal = words_[pick_(words_.size())]};
    if (pick_(6) == 5) tree.literal += (pick_(2) == 1 ? " " : "-") + words_[pick_(words_.size())];
    tree.open_start = pick_(6) == 5;
    tree.open_end = pick_(6) == 5;
    tree.case_sensitive = pick_(6) == 5;
    tree.is_terse = pick_(4) != 3;
    return tree;
  }

  RuleTree side() {
    if (pick_(3) != 2) return keyword();
    return {RuleTree::kOr, {keyword(), keyword(), keyword()}};
  }

  RuleTree chain() {
    RuleTree tree{RuleTree::kNear, {side()}};
    for (size_t links = pick_(3) == 2 ? 2 + pick_(2) : 1; links > 0; --links) {
      RuleTree& next = tree.children.emplace_back(side());
      next.distance = pick_(4);
      next.is_ordered = pick_(3) == 2;
      next.is_unwanted = links == 1 && pick_(4) == 3;
    }
    return tree;
  }

  RuleTree rule(size_t depth) {
    RuleTree tree{static_cast<RuleTree::Kind>(pick_(depth == 0 ? 2 : 5))};
    if (tree.kind == RuleTree::kKeyword) return keyword();
    if (tree.kind == RuleTree::kNear) return chain();
    tree.is_terse = pick_(2) == 1;
    for (size_t count = tree.kind == RuleTree::kNot ? 1 : 2 + pick_(2); count > 0; --count) {
      tree.children.push_back(rule(depth - 1));
    }
    return tree;
  }

  Pick pick_;
  std::vector<std::string> words_;
};

}  // namespace ac::test

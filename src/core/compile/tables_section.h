#pragma once

#include "core/compile/table_builder.h"
#include "core/rules/rule_set.h"

namespace ac {

// Builds all that follows the keyword section of a stored value, from that section alone.
class TablesSection {
 public:
  TablesSection(Host& host, const KeywordList& list, const Options& options)
      : rules_(build_rules(host, list, options)),
        scan_(host, rules_ ? rules_->terms() : list, options) {}

  // Throws what the constructor would of the list's text, for less work.
  static void check(Host& host, const KeywordList& list, const Options& options) {
    const std::optional<RuleSetBuilder> rules = build_rules(host, list, options);
    const PatternSet patterns(host, rules ? rules->terms() : list, options);
  }

  size_t size() const { return rules_size() + scan_.size(); }

  void write(uint8_t* out) const {
    if (rules_) rules_->write(out);
    scan_.write(out + rules_size());
  }

 private:
  static std::optional<RuleSetBuilder> build_rules(Host& host, const KeywordList& list,
                                                   const Options& options) {
    if (list.shape().syntax != Syntax::kRules) return std::nullopt;
    return std::optional<RuleSetBuilder>(std::in_place, host, list, options);
  }
  size_t rules_size() const { return rules_ ? rules_->size() : 0; }

  std::optional<RuleSetBuilder> rules_;
  TableBuilder scan_;
};

}  // namespace ac

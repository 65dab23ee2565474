// This folder compiles and evaluates rules: saved searches such as `oil NEAR/2 price* -olive`.
// The scan knows nothing of them. It is given the rules' distinct keywords, called terms, as an
// ordinary list, and the rules are decided from which terms it finds, and where.
//
// To compile, Lexer and RuleParser make a tree of each rule, and Vocabulary numbers its terms.
// RulePlan flattens the tree into steps, and Triggers chooses the terms that wake the rule. The
// result is stored as RuleTables. The folder typed/ translates what people type into this syntax.
//
// To search, RuleSearch in core/match hands each match of a term to RuleEvaluator. That runs only
// the rules that the terms have woken, and asks Proximity about each NEAR. If matches are wanted,
// Reports then lists the keywords that the holding rules show, and Evidence can narrow those to the
// occurrences that make a rule hold. A rule shows the keywords that are under no NOT, which means
// that their matches are reported as its own.
//
// The rule above has three terms and becomes three steps: fail unless the NEAR holds; fail if
// `olive` was found; hold. It watches whichever of `oil` and `price*` looks the rarer, so for a
// document without that term it costs nothing. In "oil prices, and then some more oil" it
// holds. It shows `price` and both occurrences of `oil`, or with evidence only the first.
//
// In a value that holds rules, the keyword section has their text, and the tables are:
//
//   the rule tables; a TermsHeader; a keyword section of the terms, then the exceptions;
//   zeros up to a multiple of 8; and the tables that any list has, built for that section.
//
// A term's keyword is its literal text, and its label is its spelling. Another spelling of a term
// is an entry with only a label.
#pragma once

#include "core/format/list_writer.h"
#include "core/rules/plan.h"

namespace ac {

struct TermsHeader {
  uint32_t section_bytes;
  uint32_t has_flags;
};

// A RuleSet is a view of those tables, which must outlive it.
class RuleSet {
 public:
  // Throws Error unless they are safe to use. The caller checks scan_tables().
  RuleSet(Host& host, std::string_view stored, uint32_t rule_count);
  // Views tables that another set has checked. `offsets` are that set's terms().offsets().
  RuleSet(Host& host, std::string_view stored, uint32_t rule_count, std::string_view offsets);

  const RuleTables& tables() const { return tables_; }
  const KeywordList& terms() const { return terms_; }
  std::string_view scan_tables() const { return layout_.scan_tables; }

 private:
  struct Layout {
    Layout(std::string_view stored, const RuleTables& tables);

    std::string_view section;
    ListShape shape;
    std::string_view scan_tables;
  };

  RuleTables tables_;
  Layout layout_;
  KeywordList terms_;
};

// Builds all that comes before the scan's tables.
class RuleSetBuilder {
 public:
  // Throws Error, with the rule's id, if one is bad.
  RuleSetBuilder(Host& host, const KeywordList& rules, const Options& options);

  const KeywordList& terms() const { return terms_; }

  size_t size() const;
  void write(uint8_t* out) const;

 private:
  KeywordList list_terms(const KeywordList& rules);

  Host& host_;
  RulePlan plan_;
  ListWriter writer_;
  KeywordList terms_;
};

}  // namespace ac

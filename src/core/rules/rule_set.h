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

// A view of those tables, which must outlive it.
class RuleSet {
 public:
  // Throws Error unless they are safe to use. The caller checks scan_tables().
  RuleSet(Host& host, std::string_view stored, uint32_t rule_count);
  // Of tables that have passed those checks before, with that set's terms().offsets().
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

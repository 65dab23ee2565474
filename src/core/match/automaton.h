#pragma once

#include "core/format/envelope.h"
#include "core/format/tables.h"
#include "core/text/word_rules.h"

namespace ac {

// A stored value, checked and ready to search with.
class Automaton {
 public:
  // Takes any bytes, which must outlive it, and throws Error unless they are safe to use. Tables
  // from another release or Unicode version are rebuilt from the keywords, within `memory_budget`.
  Automaton(Host& host, std::string_view value, size_t memory_budget);

  const Header& header() const { return header_; }
  const Options& options() const { return options_; }
  const KeywordList& keywords() const { return keywords_; }
  const Tables& tables() const { return tables_; }
  const WordRules& word_rules() const { return word_rules_; }
  bool was_rebuilt() const { return !rebuilt_tables_.empty(); }

 private:
  std::string_view current_tables(Host& host, std::string_view value, size_t memory_budget);

  Header header_;
  KeywordList keywords_;
  Options options_;
  Bytes rebuilt_tables_;
  Tables tables_;
  WordRules word_rules_;
};

}  // namespace ac

#pragma once

#include "core/format/envelope.h"
#include "core/format/tables.h"
#include "core/match/entry_traits.h"
#include "core/text/word_rules.h"

namespace ac {

// A stored value, checked and ready to search with.
class Automaton {
 public:
  // Takes any bytes, which must outlive it, and throws Error unless they are safe to use. Tables
  // that are absent, or from another release or Unicode version, are built from the keywords,
  // within `memory_budget`.
  Automaton(Host& host, std::string_view value, size_t memory_budget);

  // All the bytes that a search reads, which hold no pointers: the value, then what loading derived
  // from it. Some may be empty.
  using Parts = std::array<std::string_view, 5>;
  Parts parts() const {
    return {value_, keywords_.offsets(), built_tables_, traits_.traits(), traits_.links()};
  }
  // Views a copy of another's parts(), each aligned to 8 bytes, which must outlive it. It checks
  // nothing, and takes no time or memory for each keyword.
  Automaton(Host& host, const Parts& checked);

  const Header& header() const { return header_; }
  const Options& options() const { return options_; }
  const KeywordList& keywords() const { return keywords_; }
  const Tables& tables() const { return tables_; }
  const EntryTraits& traits() const { return traits_; }
  const WordRules& word_rules() const { return word_rules_; }
  // Whether every match passes the word test at its start.
  bool starts_only_at_words() const { return options_.whole_words && !traits_.has_open_starts(); }
  // Whether the value has tables that could not be used.
  bool was_rebuilt() const { return !built_tables_.empty() && header_.tables_bytes != 0; }

 private:
  std::string_view current_tables(Host& host, std::string_view value, size_t memory_budget);

  std::string_view value_;
  Header header_;
  KeywordList keywords_;
  Options options_;
  Bytes own_tables_;
  std::string_view built_tables_;
  Tables tables_;
  EntryTraits traits_;
  WordRules word_rules_;
};

}  // namespace ac

#pragma once

#include "core/rules/interner.h"
#include "core/rules/lexer.h"
#include "core/rules/rule_tables.h"
#include "core/text/unit.h"

namespace ac {

// The distinct keywords of a set of rules, as they are spelled. Of those that match alike under the
// options, only the first is searched for: it is the term of them all.
class Vocabulary {
 public:
  Vocabulary(Host& host, const Options& options);

  // Counts one mention, and returns the spelling's id. Throws Error if it folds to too much.
  TermId add(const Term& term);

  uint32_t size() const { return spellings_.size(); }
  // The result lasts until the next add().
  Term operator[](TermId spelling) const;
  TermId term_of(TermId spelling) const { return entries_[spelling - 1].term; }
  // Guesses how often documents have the term, once all are added. Only comparisons mean anything.
  uint64_t commonness(TermId term) const {
    return uint64_t{entries_[term - 1].mentions} * entries_[term - 1].weight;
  }

 private:
  struct Entry {
    TermId term;
    uint32_t mentions;
    uint32_t weight;
  };

  TermId find_term(const Term& term, TermId spelling);

  Host& host_;
  Options options_;
  KeywordFolder folder_;
  std::optional<KeywordFolder> case_keeping_folder_;
  Interner spellings_;
  Interner folds_;
  Buffer<TermId> terms_;  // by fold
  Bytes key_;
  Buffer<Entry> entries_;
};

}  // namespace ac

#pragma once

#include "core/rules/interner.h"
#include "core/rules/lexer.h"
#include "core/rules/rule_tables.h"

namespace ac {

// The distinct terms of a set of rules.
class Vocabulary {
 public:
  explicit Vocabulary(Host& host) : keys_(host), key_(host), mentions_(host) {}

  // Counts one mention of the term.
  TermId add(const Term& term);

  uint32_t size() const { return keys_.size(); }
  // Valid until the next add().
  Term operator[](TermId id) const;
  // A guess at how often documents have the term, on no scale, once all are added.
  uint64_t commonness(TermId id) const {
    return uint64_t{mentions_[id - 1].count} * mentions_[id - 1].weight;
  }

 private:
  struct Mentions {
    uint32_t count;
    uint32_t weight;
  };

  Interner keys_;
  Bytes key_;
  Buffer<Mentions> mentions_;
};

}  // namespace ac

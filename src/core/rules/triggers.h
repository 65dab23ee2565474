// Chooses the terms that a rule watches. The rule cannot hold unless one of them is found. Of the
// sets that would do, this takes the one that is estimated to be the rarest. For `(cat OR dog)
// zebra` that is `zebra` alone.
#pragma once

#include "core/rules/parser.h"
#include "core/rules/vocabulary.h"

namespace ac {

class Triggers {
 public:
  Triggers(Host& host, const RuleParser& parser, const Vocabulary& vocabulary)
      : host_(host), parser_(parser), vocabulary_(vocabulary), watched_(host), needed_(host) {}

  // Chooses for the parser's present tree, whose keywords are the terms in `ids`.
  void choose(RuleParser::NodeId root, const TermId* ids);

  // Returns the distinct terms, or kAlwaysFound alone if the rule can hold with nothing found.
  std::span<const TermId> watched() const { return {watched_.data(), watched_.size()}; }
  // Returns the rarest other term that the rule cannot hold without, or else `term` itself.
  TermId guard_for(TermId term) const;

 private:
  uint64_t add_watched(RuleParser::NodeId id, bool is_negated, bool is_needed);

  Host& host_;
  const RuleParser& parser_;
  const Vocabulary& vocabulary_;
  const TermId* ids_ = nullptr;
  Buffer<TermId> watched_;
  Buffer<TermId> needed_;  // the terms that the rule cannot hold without, rarest first
};

}  // namespace ac

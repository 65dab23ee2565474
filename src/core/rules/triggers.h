// Chooses the terms that a rule watches: a set of which every document that it holds for has one,
// and that documents are the least likely to have.
#pragma once

#include "core/rules/parser.h"
#include "core/rules/vocabulary.h"

namespace ac {

class Triggers {
 public:
  Triggers(Host& host, const RuleParser& parser, const Vocabulary& vocabulary)
      : host_(host), parser_(parser), vocabulary_(vocabulary), watched_(host), needed_(host) {}

  // Of the parser's tree, whose terms have these ids.
  void choose(RuleParser::NodeId root, const TermId* ids);

  // Distinct. kAlwaysFound alone, if the rule holds when nothing is found.
  std::span<const TermId> watched() const { return {watched_.data(), watched_.size()}; }
  // The rarest other term that the rule cannot hold without, or else `term` itself.
  TermId guard_for(TermId term) const;

 private:
  uint64_t add_watched(RuleParser::NodeId id, bool is_negated, bool is_needed);

  Host& host_;
  const RuleParser& parser_;
  const Vocabulary& vocabulary_;
  const TermId* ids_ = nullptr;
  Buffer<TermId> watched_;
  Buffer<TermId> needed_;  // each by itself; the rarest first
};

}  // namespace ac

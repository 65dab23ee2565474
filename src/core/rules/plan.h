#pragma once

#include "core/rules/triggers.h"

namespace ac {

// Builds the rule tables from the rules' text, and writes them once the caller has found room.
class RulePlan {
 public:
  // Throws Error, with the rule's id, if one is bad.
  RulePlan(Host& host, const KeywordList& rules, const Options& options);

  // Returns the terms that documents must be searched for.
  const Vocabulary& vocabulary() const { return vocabulary_; }

  size_t size() const;
  void write(uint8_t* out) const;

 private:
  using NodeId = RuleParser::NodeId;

  struct Watcher {
    TermId term;
    Watch watch;
  };

  // What a node's ancestors mean for it.
  struct Context {
    bool is_negated = false;
    bool is_shown = true;
    bool is_alternative = false;  // its parent is an OR
  };

  NodeId parse(const KeywordList& rules, KeywordId rule);
  void add_steps(NodeId id, Context context, uint32_t if_true, uint32_t if_false);
  uint32_t add_side(const RuleParser::Node& side);
  uint32_t add_near(const RuleParser::Node& node);
  void show_sides(const RuleParser::Node& near, uint32_t first_link);
  void show(uint32_t term_index, ChainSide side);
  void group_by_term(const Buffer<Watcher>& watchers);
  std::array<std::string_view, RuleTablesHeader::kArrayCount> arrays() const;

  Host& host_;
  RuleParser parser_;
  Vocabulary vocabulary_;
  // These two are by keyword of the rule at hand.
  const TermId* spellings_ = nullptr;
  Buffer<TermId> ids_;
  Interner distinct_nears_;
  Buffer<uint32_t> first_links_;  // of each of those
  Buffer<TermId> side_;
  Buffer<uint32_t> near_key_;
  // By spelling, one more than the index of its first mention in the latest rule that shows it.
  Buffer<uint32_t> first_mentions_;

  uint32_t max_distance_ = 0;
  Buffer<Step> steps_;
  Buffer<Watch> watches_;
  Buffer<uint32_t> first_watches_;
  Buffer<Near> nears_;
  Buffer<TermId> side_terms_;
  Buffer<Shown> shown_terms_;
  Buffer<uint32_t> first_shown_;
  Bytes is_beside_near_;
  Buffer<Branch> branches_;
};

}  // namespace ac

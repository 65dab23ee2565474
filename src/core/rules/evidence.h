// Finds which matches of a term take part in a NEAR or PRE, for the option `evidence`.
//
// That depends on the text after a match, so matches wait here. Every so often a round follows each
// chain through those that are waiting, and decides the ones that nothing to come can reach.
// Decided matches stay for as long as they can be partners of undecided ones. So memory follows the
// distances and not the document.
#pragma once

#include "core/rules/chain.h"
#include "core/rules/reports.h"

namespace ac {

class Evidence {
 public:
  // A match of a term, which is in bytes [begin, end) of the document.
  struct TermMatch {
    uint32_t begin;
    uint32_t end;
    uint8_t typos;
  };
  // A report that is made for a match, as are those that are linked to that report.
  struct Finding {
    TermMatch match;
    Reports::Index report;
    // These bytes hold the match, and its nearest partners if those were asked for.
    uint32_t from;
    uint32_t to;
  };
  struct Wanted {
    bool all_reports;  // or else a match may be given only its first
    bool partners;
  };

  Evidence(Host& host, const Reports& reports);

  // The reports must have been collected, and must have some conditions.
  void start(const RuleTables& tables, const TermSet& found, Wanted wanted);
  uint32_t max_distance() const { return max_distance_; }
  // Tells whether add() has any use for the term's matches.
  bool wants(TermId term) const {
    return is_in_chain(term) || reports_.first_of(term) != Reports::kNone;
  }

  // Matches must be added in the order of their beginnings.
  void add(TermId term, TermMatch match, Edge begin, Edge end);
  // Tells whether enough matches have been added to pay for a round.
  bool is_round_due() const { return waiting_.size() >= round_at_; }
  // Runs a round. Call it only after all the matches that begin at one offset have been added. It
  // appends its findings, by start.
  void decide(bool is_at_end, Buffer<Finding>& findings);

  // Returns the first match that is still undecided, or null.
  const TermMatch* first_undecided() const {
    return undecided_ < waiting_.size() ? &waiting_[undecided_].match : nullptr;
  }

 private:
  struct Waiting {
    Extent extent;
    TermMatch match;
    TermId term;
    Reports::Index lowest_report;  // so far
    bool is_in_chain;
  };
  struct ChainTerm {
    TermId key;
  };
  struct ShownChain {
    Chain chain;
    std::span<const Reports::Condition> conditions;
  };
  // A waiting match that is on a side of the chain at hand, with bytes as in Finding.
  struct Member {
    uint32_t index;
    uint32_t from;
    uint32_t to;
  };
  struct Side {
    size_t first;
    size_t count;
  };
  struct Decision {
    Member member;
    Reports::Index report;
  };

  bool is_in_chain(TermId term) const { return chain_terms_.find(term) != nullptr; }
  uint64_t reach() const;
  size_t start_of(size_t index) const;
  size_t count_decidable(bool is_at_end, uint64_t reach) const;
  void list_places(uint64_t reach);
  bool find_members(const Chain& chain);
  std::span<Member> members_of(uint32_t side) { return members_of(side, members_); }
  std::span<Member> members_of(uint32_t side, Buffer<Member>& members) {
    return {&members[sides_[side].first], sides_[side].count};
  }
  void find_partners(const Chain& chain);
  void take_in_partners(std::span<Member> members, std::span<const Member> others, bool is_left,
                        Near link);
  void report_members(const ShownChain& shown);
  void add_decision(Decision decision);
  void sort_decisions();
  void drop_out_of_reach(uint64_t reach);

  Host& host_;
  const Reports& reports_;
  const RuleTables* tables_ = nullptr;
  Wanted wanted_{};
  Buffer<ShownChain> chains_;
  KeyedList<ChainTerm> chain_terms_;
  uint32_t max_distance_ = 0;
  size_t fewest_for_round_ = 0;

  Progress progress_;
  Buffer<Waiting> waiting_;
  size_t undecided_ = 0;  // the index in waiting_ of the first undecided match
  size_t round_at_ = 0;
  size_t most_in_round_ = 0;

  // The round at hand decides the waiting matches in [undecided_, round_end_).
  size_t round_end_ = 0;
  Places places_;
  ChainFollower follower_;
  Buffer<Member> members_;
  Buffer<Member> leftwards_;  // the same, with only their partners on earlier sides
  Buffer<Side> sides_;
  ExtentList kept_;
  Buffer<Decision> decisions_;
};

}  // namespace ac

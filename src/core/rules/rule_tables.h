// The stored form of a set of rules. Like the other tables, it is free to change with
// kTablesVersion, and is then rebuilt from the rules' text.
//
// A rule is a run of steps. Each tests a term or a NEAR, and then jumps forward or goes on to the
// next, until an end step says which rule holds. A rule is not run until a term that it watches is
// found: it cannot hold without one of them.
#pragma once

#include <array>

#include "core/format/keyword_list.h"

namespace ac {

// A term is a distinct keyword of the rules. Terms are numbered from 1.
using TermId = KeywordId;
// This counts as found in every document. Rules that can hold with nothing found watch it.
inline constexpr TermId kAlwaysFound = 0;

// A step tests its subject, which is a term or the first link of a chain, and may jump.
struct Step {
  static constexpr uint32_t kIsNear = 1;
  static constexpr uint32_t kIsNegated = 2;
  static constexpr uint32_t kJumpsIfTrue = 4;  // without it, the step jumps if its test fails
  static constexpr uint32_t kFlagBits = 3;
  // Every rule jumps to this end step when it fails.
  static constexpr uint32_t kFailure = 0;

  static Step end(KeywordId rule) { return {0, rule}; }
  bool is_end() const { return bits == 0; }
  bool has(uint32_t flag) const { return (bits & flag) != 0; }
  uint32_t subject() const { return bits >> kFlagBits; }

  uint32_t bits;
  uint32_t target;  // a step or, at an end, the rule
};

// A watch wakes a rule when a term is found.
struct Watch {
  TermId guard;  // another term that the rule needs, so that most are dismissed unread
  uint32_t first_step;
};

// The terms on one side of a NEAR are [first, end) of the side terms.
struct SideTerms {
  uint32_t first;
  uint32_t end;
};

// One link of a chain, which most often has no other.
struct Near {
  static constexpr uint32_t kIsOrdered = 1;
  static constexpr uint32_t kIsNegated = 2;
  // This link goes on from the one before it, whose right side is its left.
  static constexpr uint32_t kGoesOn = 4;

  bool has(uint32_t flag) const { return (flags & flag) != 0; }
  SideTerms left_terms() const { return {left, right}; }
  SideTerms right_terms() const { return {right, end}; }

  uint32_t distance;
  uint32_t left;
  uint32_t right;
  uint32_t end;
  uint32_t flags = 0;
};

// Names one side of one chain. A later link's sides have higher numbers, and no real side has the
// number kNoSide.
using ChainSide = uint32_t;
inline constexpr ChainSide kNoSide = 0;
inline ChainSide chain_side(uint32_t first_link, uint32_t side) {
  return side == 0 ? 2 * first_link + 1 : 2 * (first_link + side);
}
inline uint32_t link_of(ChainSide side) { return (side - 1) / 2; }

// One mention of a keyword that is under no NOT, so that its matches are the rule's.
struct Shown {
  static constexpr uint32_t kIsRepeat = 1U << 31;

  // A rule may spell a keyword the same way again. Only the first mention has the spelling.
  bool is_repeat() const { return (spelling & kIsRepeat) != 0; }
  uint32_t first_mention() const { return spelling & ~kIsRepeat; }

  TermId term;
  TermId spelling;  // the entry whose label is how the rule spells it
  ChainSide side;
};

// An AND that is an alternative of an OR. Its keywords are evidence only if it holds, which is so
// if running its steps leads to the step `if_true`.
struct Branch {
  uint32_t first_shown;
  uint32_t end_shown;
  uint32_t first_step;
  uint32_t end_step;
  uint32_t if_true;
};

template <class T>
class StoredArray {
 public:
  StoredArray() = default;
  explicit StoredArray(std::string_view bytes) : bytes_(bytes) {}

  size_t size() const { return bytes_.size() / sizeof(T); }
  T operator[](size_t index) const { return load<T>(bytes_.data() + index * sizeof(T)); }
  void prefetch(size_t index) const { __builtin_prefetch(bytes_.data() + index * sizeof(T)); }

 private:
  std::string_view bytes_;
};

// The arrays follow this header, in the order of their names here.
struct RuleTablesHeader {
  enum Array : uint8_t {
    kSteps,
    kWatches,
    kFirstWatches,  // by term, and one more
    kNears,
    kSideTerms,
    kShownTerms,
    kFirstShown,    // by rule, and one more
    kIsBesideNear,  // by term, a byte each
    kBranches,
    kArrayCount
  };

  uint32_t term_count;
  uint32_t max_distance;
  std::array<uint32_t, kArrayCount> bytes;
};

// A view of rule tables, which must outlive it.
class RuleTables {
 public:
  // Takes the front of `stored`, and checks only that the arrays fit.
  RuleTables(std::string_view stored, uint32_t rule_count);
  // Throws unless running the rules stays in bounds and ends. Forged tables may say anything else.
  void validate(Host& host) const;

  size_t stored_size() const { return stored_size_; }
  uint32_t term_count() const { return header_.term_count; }

  Step step(uint32_t index) const { return steps_[index]; }
  void prefetch_step(uint32_t index) const { steps_.prefetch(index); }
  // A term's watches end where the next term's begin.
  uint32_t first_watch(TermId term) const { return first_watches_[term]; }
  Watch watch(size_t index) const { return watches_[index]; }

  size_t near_count() const { return nears_.size(); }
  Near near(uint32_t index) const { return nears_[index]; }
  size_t side_term_count() const { return side_terms_.size(); }
  TermId side_term(uint32_t index) const { return side_terms_[index]; }
  bool is_beside_near(TermId term) const { return is_beside_near_[term] != 0; }
  uint32_t max_distance() const { return header_.max_distance; }

  // A rule's shown terms are in the order written, and end where the next rule's begin.
  uint32_t first_shown(KeywordId rule) const { return first_shown_[rule - 1]; }
  size_t shown_count() const { return shown_terms_.size(); }
  Shown shown_term(uint32_t index) const { return shown_terms_[index]; }

  // Branches are in the order of their first shown terms, and an outer one comes first.
  size_t branch_count() const { return branches_.size(); }
  Branch branch(size_t index) const { return branches_[index]; }
  // Returns the first branch that does not start before this shown term.
  size_t first_branch_from(uint32_t shown) const;

 private:
  bool steps_are_sound(Host& host) const;
  bool watches_are_sound(Host& host) const;
  bool nears_are_sound(Host& host) const;
  bool shown_terms_are_sound(Host& host) const;
  bool branches_are_sound(Host& host) const;
  bool is_term(TermId term) const { return term >= 1 && term <= term_count(); }

  RuleTablesHeader header_;
  uint32_t rule_count_;
  size_t stored_size_ = sizeof(RuleTablesHeader);
  StoredArray<Step> steps_;
  StoredArray<Watch> watches_;
  StoredArray<uint32_t> first_watches_;
  StoredArray<Near> nears_;
  StoredArray<TermId> side_terms_;
  StoredArray<Shown> shown_terms_;
  StoredArray<uint32_t> first_shown_;
  StoredArray<uint8_t> is_beside_near_;
  StoredArray<Branch> branches_;
};

}  // namespace ac

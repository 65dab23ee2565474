// This folder turns a stored value into something to search with.
//
// Automaton checks the bytes, views the keyword list and the tables in them, and rebuilds tables
// that are absent or out of date. It then derives what the options need and the value does not
// store: the traits of each entry for the sieve (entry_traits.h), the rules for folding text, and
// the structures of core/spelling. All that grows with the list is flat bytes, its parts(), so that
// one backend can load a list and the others can map a copy.
//
// A list with pending edits is two automata and a set of removed ids (edits.h). For example, after
// "pear" is deleted from {apple, pear} and "plum" is inserted, a search runs the base {apple, pear}
// with id 2 hidden, beside the small automaton {plum}. recompile.h makes one value of them again.
#pragma once

#include "core/automaton/edits.h"
#include "core/automaton/entry_traits.h"
#include "core/automaton/reading_plan.h"
#include "core/format/envelope.h"
#include "core/format/tables.h"
#include "core/rules/rule_set.h"
#include "core/spelling/approximate_trie.h"
#include "core/spelling/endings.h"
#include "core/spelling/star_index.h"
#include "core/text/word_rules.h"

namespace ac {

// A stored value, checked and ready to search with.
class Automaton {
 public:
  // A disguised match takes at most this many bytes of folded text.
  static constexpr uint32_t kLongestDisguise = StarIndex::kMostChars;

  // Takes any bytes, which must outlive it, and throws Error unless they are safe to use. Tables
  // that are absent, or from another release or Unicode version, are built from the keywords.
  // That, and building the trie for punctuation and typos, must each stay within `memory_budget`.
  Automaton(Host& host, std::string_view value, size_t memory_budget);

  // All the bytes that a search reads, which hold no pointers: the value, then what loading derived
  // from it. Some may be empty.
  using Parts = std::array<std::string_view, 8>;
  Parts parts() const {
    return {value_,
            keywords_.offsets(),
            built_tables_,
            traits_.traits(),
            traits_.links(),
            rules_ ? rules_->terms().offsets() : std::string_view(),
            star_index_.bytes(),
            approximate_trie_ ? approximate_trie_->bytes() : std::string_view()};
  }
  // Views a copy of another's parts(), each aligned to 8 bytes, which must outlive it. It checks
  // nothing, and takes no time or memory for each keyword.
  Automaton(Host& host, const Parts& checked);
  // Stands for a list with edits, which must outlive it, in searches and their results. All but
  // edits(), reported_id(), label() and spelling() describe the base.
  Automaton(Host& host, const Edits& edits) : Automaton(host, edits.base().parts()) {
    edits_ = &edits;
  }
  const Edits* edits() const { return edits_; }

  // Returns a number that is not 0, and that no other automaton in this process has had.
  uint64_t serial() const { return word_rules_.serial(); }
  const Header& header() const { return header_; }
  const Options& options() const { return options_; }
  // Returns the keywords or rules that were compiled, which are what results name.
  const KeywordList& keywords() const { return keywords_; }
  // Returns the list that tables() and traits() describe: keywords(), or the terms of rules.
  const KeywordList& searched() const { return rules_ ? rules_->terms() : keywords_; }
  // Returns null unless it holds rules.
  const RuleTables* rules() const { return rules_ ? &rules_->tables() : nullptr; }
  // These two describe the keyword or rule that a result names.
  int32_t reported_id(KeywordId id) const {
    return holder_of(id).keywords_.reported_id(own_id(id));
  }
  Field label(KeywordId id) const { return holder_of(id).keywords_.label(own_id(id)); }
  // Returns the keyword of a result: keyword `id` itself or, if that is a rule, its `term`.
  Field spelling(KeywordId id, TermId term) const {
    const Automaton& holder = holder_of(id);
    return rules_ ? holder.searched().label(term) : holder.keywords_.keyword(own_id(id));
  }
  const Tables& tables() const { return tables_; }
  const EntryTraits& traits() const { return traits_; }
  const Endings& endings() const { return endings_; }
  const StarIndex& star_index() const { return star_index_; }
  // Only an automaton with ignore_punctuation or typos has this.
  const ApproximateTrie& approximate_trie() const {
    return *approximate_trie_;
  }  // NOLINT(bugprone-unchecked-optional-access)
  const WordRules& word_rules() const { return word_rules_; }
  const ReadingPlan& reading() const { return reading_; }
  // NEAR counts words, whether or not keywords must be whole ones.
  bool counts_words() const { return rules_ && rules_->tables().near_count() != 0; }
  // No match takes more bytes of folded text, nor depends on more than a character past them.
  size_t longest_match() const { return longest_match_; }
  // Returns true if the value has tables that could not be used.
  bool was_rebuilt() const { return !built_tables_.empty() && header_.tables_bytes != 0; }

 private:
  bool is_added(KeywordId id) const { return edits_ != nullptr && id > keywords_.keyword_count(); }
  const Automaton& holder_of(KeywordId id) const { return is_added(id) ? edits_->added() : *this; }
  KeywordId own_id(KeywordId id) const {
    return is_added(id) ? id - keywords_.keyword_count() : id;
  }
  std::string_view build_unless_stored(Host& host, size_t memory_budget);
  std::string_view tables_section() const;
  std::string_view scan_tables() const { return rules_ ? rules_->scan_tables() : tables_section(); }
  template <class... Offsets>
  std::optional<RuleSet> view_rules(Host& host, Offsets... offsets) const;
  bool only_counts_words() const { return !options_.whole_words && counts_words(); }
  EntryFlags flags_of_all() const;
  KeywordSigns signs() const;
  size_t find_longest_match() const;

  std::string_view value_;
  Header header_;
  KeywordList keywords_;
  Options options_;
  Bytes own_tables_;
  std::string_view built_tables_;
  std::optional<RuleSet> rules_;
  Tables tables_;
  EntryTraits traits_;
  WordRules word_rules_;
  Endings endings_;
  StarIndex star_index_;
  std::optional<ApproximateTrie> approximate_trie_;
  size_t longest_match_ = find_longest_match();
  ReadingPlan reading_ = plan_reading(*this);
  const Edits* edits_ = nullptr;
};

}  // namespace ac

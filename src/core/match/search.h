// The one pipeline behind every function: fold, scan, sieve, apply any rules, apply the mode.
#pragma once

#include "core/match/merger.h"
#include "core/match/rule_search.h"

namespace ac {

// Keep one for many documents: it allocates only while its buffers grow.
class Search {
 public:
  explicit Search(Host& host, ScanSettings settings = {})
      : host_(host),
        window_(host, settings),
        sieve_(host, window_),
        prefixes_(host),
        scanner_(host, settings),
        merger_(host, settings) {}

  // The automaton and the document must last until the next open().
  void open(const Automaton& automaton, const Document& document, Mode mode) {
    if (automaton.edits() != nullptr) [[unlikely]]
      return open_edited(automaton, document, mode);
    start(automaton, document, mode);
    if (has_rules()) [[unlikely]]
      decide_rules(document);
  }

  // In place of open(), for an automaton that holds rules. Those that hold are in order, and valid
  // until the next call.
  std::span<const KeywordId> holding_rules(const Automaton& automaton, const Document& document);
  bool any_rule_holds(const Automaton& automaton, const Document& document);

  // The next hits, in order; empty at the end. In a leftmost mode each is a match. In overlapping
  // mode each is the longest match at its start, and stands for the others there too.
  std::span<const Hit> next() {
    if (is_edited()) [[unlikely]]
      return next_edited();
    const std::span<Hit> hits = sieve_.next_hits(scanner_);
    return hits.empty() && window_.is_last() ? hits : next_from(hits);
  }

  // In place of next(), when any match of a keyword list will do. Not with edits.
  bool has_match() {
    if (window_.is_last() && sieve_.is_idle()) return scanner_.has_hit();
    return !first_hits().empty();
  }

  // In place of the first next(), for a caller that wants no more than that.
  std::span<const Hit> first_hits() {
    if (!is_edited()) scanner_.expect_early_stop();
    return next();
  }

  // What follows is about the latest hits.

  // How many matches the hits stand for.
  uint64_t count(std::span<const Hit> hits);

  // Where a match lies in the document. Its keyword is the first that it is reported as.
  Match locate(Hit hit) const {
    if (is_edited()) [[unlikely]]
      return merger_.longest();
    Match match = Match::of(window_, hit, sieve_.length(hit));
    if (has_rules()) [[unlikely]]
      match.keyword = rules_->reports().first_rule_of(hit.keyword);
    return match;
  }

  // With edits, hits come one at a time, and merger() takes the place of the rest of these
  // functions.
  bool is_edited() const { return automaton_->edits() != nullptr; }
  Merger& merger() { return merger_; }

  // With rules, a hit names a term, and rules() takes the place of the rest of these functions.
  bool has_rules() const { return automaton_->rules() != nullptr; }
  RuleSearch& rules() { return *rules_; }

  // Whether `hit` stands for nothing but itself, as most do.
  bool is_one_match(Hit hit) const {
    return mode_ != Mode::kOverlapping || sieve_.has_no_prefix(hit);
  }

  // Whether `hit` stands for every id along its output links, so that counts need not visit them.
  bool takes_all_prefixes(Hit hit) const {
    return mode_ == Mode::kOverlapping && sieve_.passes_all_prefixes(hit);
  }

  // Calls visit(keyword) for each keyword that `hit` stands for, shortest first. Those that fold
  // alike may be left to for_each_entry(). Leaves out the longest for which is_done(keyword) holds,
  // and the shorter ones.
  template <class Visit, class IsDone>
  void for_each_keyword(Hit hit, Visit&& visit, IsDone&& is_done) {
    if (is_one_match(hit)) {
      if (!is_done(hit.keyword)) visit(hit.keyword);
      return;
    }
    prefixes_.clear();
    sieve_.for_each_match(hit, [&](KeywordId keyword) {
      if (is_done(keyword)) return false;
      prefixes_.push_back(keyword);
      return true;
    });
    for (size_t i = prefixes_.size(); i-- > 0;) visit(prefixes_[i]);
  }

  template <class Visit>
  void for_each_keyword(Hit hit, Visit&& visit) {
    for_each_keyword(hit, visit, [](KeywordId /*keyword*/) { return false; });
  }

  // Calls visit(id) for each entry that a match of `keyword` is reported as, ascending.
  template <class Visit>
  void for_each_entry(KeywordId keyword, Visit&& visit) const {
    KeywordId id = keyword;
    do {
      host_.pace(16);
      visit(id);
      id = mode_ == Mode::kOverlapping ? sieve_.next_in_bunch(keyword, id) : kNoKeyword;
    } while (id != kNoKeyword);
  }

  Host& host() const { return host_; }
  const Automaton& automaton() const { return *automaton_; }
  const Tables& tables() const { return automaton_->tables(); }

 private:
  void start(const Automaton& automaton, const Document& document, Mode mode) {
    automaton_ = &automaton;
    mode_ = mode;
    resume_at_ = 0;
    window_.open(automaton, document);
    sieve_.open(automaton, document);
    scanner_.start(tables(), window_.text());
  }
  void open_edited(const Automaton& automaton, const Document& document, Mode mode);
  std::span<const Hit> next_edited();
  // Takes the scanner's latest hits down the pipeline, and goes on until some are left.
  std::span<const Hit> next_from(std::span<Hit> hits);
  RuleSearch& ready_rules();
  void decide_rules(const Document& document);
  void choose_lowest_ids(std::span<Hit> hits);
  std::span<Hit> keep_without_overlaps(std::span<Hit> hits);

  Host& host_;
  const Automaton* automaton_ = nullptr;
  Mode mode_ = Mode::kOverlapping;
  size_t resume_at_ = 0;  // the end of the last leftmost match, in the whole scanned text
  Window window_;
  Sieve sieve_;
  Buffer<KeywordId> prefixes_;
  Scanner scanner_;
  std::optional<RuleSearch> rules_;  // made when first needed
  Merger merger_;
};

}  // namespace ac

// This folder turns what the scan finds into what the SQL functions report.
//
// The scan gives hits: at each offset of the folded text, the longest keyword that starts there.
// Everything above it wants matches: an entry of the list, and the bytes of the document that it
// covers. Data flows upwards through four layers:
//
//   HitReader                   folds and scans one automaton's windows, and has the Sieve drop the
//                               hits that cut a word, are in the wrong case or lie in an exception.
//                               The Sieve also adds plurals, disguises and typos (core/spelling)
//   KeywordSearch, RuleSearch   turn the hits of one automaton into matches
//   Search                      merges the matches of a list's base with those of its pending
//                               edits, and applies the mode
//   queries.h, Tally, Tagger    consume the matches, as core/rewrite does
//
// Take a list whose base has `new` (id 1) and `new york` (2). Entry 2 has been removed since, and
// `york` (3) added. In "New York" the base has one hit, `new york` at offset 0. Its KeywordSearch
// passes over the removed entry and gives the prefix, [0, 3) of entry 1. The other gives [4, 8) of
// entry 3. Search merges the two, and as they do not overlap, every mode keeps both. A fresh
// compile of the list would give the same.
//
// A consumer sees only that stream, so every option works in it. The exceptions are the queries
// that run on every row of a table: contains, counts and tags. They need no offsets, so where they
// can, they read each part's hits themselves.
#pragma once

#include <optional>

#include "core/match/keyword_search.h"
#include "core/match/rule_search.h"

namespace ac {

// All that searching one part of a list takes. Each part has its own, because the scan keeps what
// it has learnt of an automaton from row to row.
class PartSearch {
 public:
  PartSearch(Host& host, ScanSettings settings)
      : host_(host), hits_(host, settings), keywords_(host, hits_, part_), matches_(host) {}

  ListPart& part() { return part_; }
  HitReader& hits() { return hits_; }
  KeywordSearch& keywords() { return keywords_; }
  RuleSearch& rules() { return rules_ ? *rules_ : rules_.emplace(host_, hits_, part_); }

  // All the matches that begin before this offset have been read.
  size_t frontier() const { return frontier_; }

  void open(const Document& document, Request request);
  // Reads the next matches, which may be none yet. The earlier ones must all have been taken.
  void read();
  // Hands over those of them that begin before `offset`.
  std::span<Match> take_before(size_t offset);

  // These two are for a caller that asks only whether there is a match, or a rule that holds.
  void start(const Document& document);
  bool window_has_match();

 private:
  Host& host_;
  ListPart part_;
  HitReader hits_;
  KeywordSearch keywords_;
  std::optional<RuleSearch> rules_;
  bool has_rules_ = false;
  size_t frontier_ = 0;
  Buffer<Match> matches_;
  size_t taken_ = 0;
};

// Keep one for many documents: it allocates only while its buffers grow.
class Search {
 public:
  explicit Search(Host& host, ScanSettings settings = {})
      : host_(host), settings_(settings), merged_(host), holding_(host), base_(host, settings) {}

  // Starts the stream. The automaton and the document must last until it is no longer read.
  void open(const Automaton& automaton, const Document& document, Request request);
  // Returns the next matches, by start, length and rank, or none at the end.
  std::span<const Match> next();

  template <class Visit>
  void for_each_match(const Automaton& automaton, const Document& document, Request request,
                      Visit&& visit) {
    open(automaton, document, request);
    for (auto matches = next(); !matches.empty(); matches = next()) {
      for (const Match& match : matches) visit(match);
    }
  }

  // Tells whether there is a match or, with rules, whether one holds, which it may with no match.
  bool has_match(const Automaton& automaton, const Document& document) {
    if (automaton.rules() != nullptr || automaton.edits() != nullptr)
      return some_part_has_match(automaton, document);
    if (rules_out(automaton, document)) return false;
    base_.hits().open(automaton, document);
    return base_.hits().has_hit();
  }
  // A quick test for short rows. If it returns true the document has no match.
  bool rules_out(const Automaton& automaton, const Document& document) {
    return automaton.rules() == nullptr && automaton.edits() == nullptr &&
           base_.hits().rules_out(automaton, document);
  }

  // Returns the rules that hold, in order of their reported ids. They last until the next call.
  std::span<const KeywordId> holding_rules(const Automaton& automaton, const Document& document);

  // True if each part's own hits say what the mode keeps, so that a query may use for_each_part()
  // in place of the stream. A leftmost mode has to compare across parts, rules and typos.
  static bool can_search_by_parts(const Automaton& automaton, Mode mode) {
    return mode == Mode::kOverlapping ||
           (automaton.edits() == nullptr && automaton.rules() == nullptr &&
            (mode == Mode::kLeftmostLongest || automaton.options().typos == 0));
  }
  // Calls visit(part_search) for the base, and then for the added entries if there are any.
  template <class Visit>
  void for_each_part(const Automaton& automaton, Visit&& visit) {
    base_.part().set_to_base_of(automaton);
    visit(base_);
    if (!ListPart::has_added(automaton)) [[likely]]
      return;
    if (!added_) added_.emplace(host_, settings_);
    added_->part().set_to_added_of(automaton);
    visit(*added_);
  }

  Host& host() const { return host_; }

 private:
  // Hands out a document that is in memory as if it were not, so that it is read in small windows.
  struct InPieces final : DocumentSource {
    std::string_view read(size_t offset) override { return text.substr(offset); }
    std::string_view text;
  };

  PartSearch& behind() {
    return has_added_ && added_->frontier() < base_.frontier() ? *added_ : base_;
  }
  const Document& for_early_stop(const Document& document);
  bool some_part_has_match(const Automaton& automaton, const Document& document);
  std::span<Match> take_merged();
  std::span<Match> apply_mode(std::span<Match> matches);

  Host& host_;
  ScanSettings settings_;
  Request request_;
  bool has_added_ = false;
  size_t resume_at_ = 0;  // the end of the last leftmost match
  InPieces pieces_;
  std::optional<Document> in_pieces_;
  Buffer<Match> merged_;
  Buffer<KeywordId> holding_;
  PartSearch base_;
  std::optional<PartSearch> added_;
};

}  // namespace ac

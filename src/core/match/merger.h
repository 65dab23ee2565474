// Searches an edited list. Its two automata are searched side by side for all their matches, those
// of removed entries are dropped, and only then does the mode apply: a removed match must not hide
// one that it overlaps. Entries never affect one another, so that is what a fresh compile finds.
#pragma once

#include <optional>

#include "core/match/match.h"
#include "core/match/mode.h"
#include "core/scan/scanner.h"

namespace ac {

class Search;

struct MergedMatch : Match {
  // The order of a fresh compile's entries, and of the terms that one rule shows.
  uint64_t rank;
  TermId term;  // if `keyword` is a rule
};

class Merger {
 public:
  Merger(Host& host, ScanSettings settings);
  Merger(const Merger&) = delete;
  Merger& operator=(const Merger&) = delete;
  ~Merger();

  // Each of these takes an automaton that has edits.
  bool has_match(const Automaton& automaton, const Document& document);
  bool any_rule_holds(const Automaton& automaton, const Document& document);
  std::span<const KeywordId> holding_rules(const Automaton& automaton, const Document& document);
  void open(const Automaton& automaton, const Document& document, Mode mode);

  // Moves to the next start that the mode keeps a match at. False at the end.
  bool advance();
  // Those that are kept there, by length and then by rank.
  std::span<const MergedMatch> matches() const { return {matches_.data(), matches_.size()}; }
  // The first of the longest.
  const MergedMatch& longest() const;

 private:
  // One of the two automata, and how far it has been searched.
  struct Part {
    Search* search = nullptr;
    KeywordId first_id = 0;  // what its own ids are raised by
    std::span<const Hit> hits;
    Match next{};  // of the first of those
  };
  static constexpr size_t kEnd = ~size_t{0};

  void make_searches();
  void open_part(Part& part, const Automaton& automaton, const Document& document);
  void take(Part& part, std::span<const Hit> hits);
  void add_matches(const Part& part);
  void apply_mode();

  Host& host_;
  ScanSettings settings_;
  const Edits* edits_ = nullptr;
  Mode mode_ = Mode::kOverlapping;
  size_t resume_at_ = 0;
  Part base_;
  Part added_;
  // Two readers in different places would have a compressed document decoded again and again.
  Bytes whole_text_;
  std::optional<Document> whole_;
  Buffer<MergedMatch> matches_;
  Buffer<KeywordId> holding_;
};

}  // namespace ac

#pragma once

#include "core/match/match.h"
#include "core/match/sieve.h"
#include "core/scan/scanner.h"

namespace ac {

// A document offset past every match.
inline constexpr size_t kEndOfDocument = ~size_t{0};

// Runs one automaton over a document: it folds a window, scans it and sieves the hits. A hit that
// comes out names the longest match at its start, and sieve() can list the others there until the
// next hits are fetched.
class HitReader {
 public:
  HitReader(Host& host, ScanSettings settings)
      : window_(host, settings), sieve_(host, window_), scanner_(host, settings) {}

  // The automaton must have no edits. Both arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    tables_ = &automaton.tables();
    unread_ = {};
    is_window_read_ = false;
    window_.open(automaton, document);
    sieve_.open(automaton, document);
    scanner_.start(*tables_, window_.text());
  }
  void expect_early_stop() { scanner_.expect_early_stop(); }

  // Returns true if the screen alone shows that a document has no match. It tries only short ones
  // that need no folding, where open() would cost as much as the screen, and needs no open()
  // itself.
  bool rules_out(const Automaton& automaton, const Document& document) {
    constexpr size_t kShortRow = 64;
    return Scanner::has_few_candidates(automaton.tables()) && document.size() <= kShortRow &&
           document.is_in_memory() && !Window::needs_folding(automaton, document) &&
           scanner_.rules_out(automaton.tables(), document.read(0));
  }

  // There are two ways to read. The first goes straight through the document, and is the quicker.

  // Returns the next hits, which the caller may overwrite, or none at the end of the document.
  std::span<Hit> next() {
    const std::span<Hit> scanned = sieve_.next_hits(scanner_);
    return scanned.empty() && window_.is_last() ? scanned : next_from(scanned);
  }
  // Tells whether next() would return anything, and is called in its place.
  bool has_hit() {
    if (window_.is_last() && sieve_.is_idle()) return scanner_.has_hit();
    expect_early_stop();
    return !next().empty();
  }

  // The second stops at the end of each window, so that two readers can keep in step.

  // Calls visit(hit) for the next hits, until it returns false or a batch ends. Returns false,
  // having visited none, at the end of a window. The next call then starts on the next window.
  template <class Visit>
  bool read(Visit&& visit) {
    if (unread_.empty() && !fetch()) return false;
    for (bool goes_on = true; goes_on && !unread_.empty(); unread_ = unread_.subspan(1))
      goes_on = visit(unread_.front());
    return true;
  }
  // Once read() has returned false, no hit to come begins before this offset of the document.
  size_t frontier();

  // Locates any of the matches at a hit's start. Its entry is the keyword of the tables.
  Match locate(Hit hit) const {
    Match match = Match::of(window_, hit, sieve_.length(hit));
    match.typos = sieve_.typos(hit);
    return match;
  }

  Window& window() { return window_; }
  Sieve& sieve() { return sieve_; }
  const Tables& tables() const { return *tables_; }

 private:
  std::span<Hit> next_from(std::span<Hit> scanned);
  std::span<Hit> sieve_window_from(std::span<Hit> scanned);
  bool fetch();
  void advance();

  const Tables* tables_ = nullptr;
  std::span<const Hit> unread_;
  bool is_window_read_ = false;
  Window window_;
  Sieve sieve_;
  Scanner scanner_;
};

}  // namespace ac

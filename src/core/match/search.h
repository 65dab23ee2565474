// The one pipeline behind every function: fold, scan, test boundaries, apply the mode.
#pragma once

#include "core/match/mode.h"
#include "core/match/window.h"
#include "core/scan/scanner.h"

namespace ac {

// Bytes [begin, end) of the document.
struct Match {
  size_t begin;
  size_t end;
  KeywordId keyword;
};

// Keep one for many documents: it allocates only while its buffers grow.
class Search {
 public:
  explicit Search(Host& host, ScanSettings settings = {})
      : host_(host), window_(host, settings.simd), scanner_(host, settings), prefixes_(host) {}

  // The automaton and the document must last until the next open().
  void open(const Automaton& automaton, const Document& document, Mode mode) {
    automaton_ = &automaton;
    mode_ = mode;
    resume_at_ = 0;
    window_.open(automaton, document);
    scanner_.start(tables(), window_.text());
  }

  // The next hits, in order; empty at the end. In a leftmost mode each is a match. In overlapping
  // mode each is the longest match at its start, and stands for the others there too.
  std::span<const Hit> next();

  // In place of next(), when any match will do.
  bool has_match() {
    if (window_.is_last() && !window_.has_boundaries()) return scanner_.has_hit();
    return !next().empty();
  }

  // Whether a hit stands for every id along its output links, so that counts need not visit them.
  bool hits_take_all_prefixes() const {
    return mode_ == Mode::kOverlapping && !window_.has_boundaries();
  }

  // Calls visit(keyword) for each distinct folded keyword that `hit` stands for, shortest first.
  // Leaves out the longest for which is_done(keyword) holds, and the shorter ones.
  template <class Visit, class IsDone>
  void for_each_keyword(Hit hit, Visit&& visit, IsDone&& is_done) {
    if (is_done(hit.keyword)) return;
    prefixes_.clear();
    for (KeywordId prefix = hit.keyword; mode_ == Mode::kOverlapping;) {
      prefix = passing_prefix(hit.start, tables().shorter(prefix));
      if (prefix == kNoKeyword || is_done(prefix)) break;
      prefixes_.push_back(prefix);
    }
    for (size_t i = prefixes_.size(); i-- > 0;) visit(prefixes_[i]);
    visit(hit.keyword);
  }

  template <class Visit>
  void for_each_keyword(Hit hit, Visit&& visit) {
    for_each_keyword(hit, visit, [](KeywordId /*keyword*/) { return false; });
  }

  // Calls visit(id) for each entry that a match of `keyword` is reported as, ascending.
  template <class Visit>
  void for_each_entry(KeywordId keyword, Visit&& visit) const {
    do {
      host_.pace(16);
      visit(keyword);
      keyword = mode_ == Mode::kOverlapping ? tables().next_equal(keyword) : kNoKeyword;
    } while (keyword != kNoKeyword);
  }

  // Where a match from the latest hits lies in the document.
  Match locate(Hit hit) const;

  Host& host() const { return host_; }
  const Automaton& automaton() const { return *automaton_; }
  const Tables& tables() const { return automaton_->tables(); }

 private:
  // The longest of `keyword` and its prefixes that ends on a boundary.
  KeywordId passing_prefix(uint32_t start, KeywordId keyword) const {
    for (; keyword != kNoKeyword; keyword = tables().shorter(keyword)) {
      host_.pace();
      if (!window_.has_boundaries() || window_.is_word_end(start + tables().length(keyword))) break;
    }
    return keyword;
  }
  std::span<Hit> keep_on_boundaries(std::span<Hit> hits) const;
  void choose_lowest_ids(std::span<Hit> hits) const;
  std::span<Hit> keep_without_overlaps(std::span<Hit> hits);

  Host& host_;
  const Automaton* automaton_ = nullptr;
  Mode mode_ = Mode::kOverlapping;
  size_t resume_at_ = 0;  // the end of the last leftmost match, in the whole scanned text
  Window window_;
  Scanner scanner_;
  Buffer<KeywordId> prefixes_;
};

}  // namespace ac

// Tells whether a match under ignore_case is one without it too, by folding the keyword and the
// document's own bytes again, with their case. However matches overlap, that reads a keyword once
// and a document about once. Memory follows the keywords, however much a match skips.
#pragma once

#include <optional>

#include "core/base/keyed_list.h"
#include "core/match/folded_stretch.h"
#include "core/match/match.h"

namespace ac {

class CaseCheck {
 public:
  explicit CaseCheck(Host& host)
      : host_(host),
        stretch_(host),
        literal_(host),
        keywords_(host),
        folds_(host),
        repeats_(host) {}

  // Before the first match of each document.
  void start() { stretch_.forget(); }
  bool passes(const Automaton& automaton, const Document& document, Match match);
  // The same for a match under ignore_punctuation. A stem lacks the keyword's last letter.
  bool passes_apart_from_breaks(const Automaton& automaton, const Document& document, Match match,
                                bool is_stem);

 private:
  struct Keyword {
    KeywordId key;
    // Its part of folds_ and repeats_.
    size_t first;
    size_t size;
    // The stretch was last seen to have `agreed` bytes of it at this place.
    uint64_t place;
    size_t agreed;
  };

  Keyword& keyword_of(const Automaton& automaton, KeywordId id);
  void find_repeats(const Keyword& keyword);
  bool is_at(Keyword& keyword, FoldedStretch::Part part);

  Host& host_;
  // The options of the automaton with this serial, with ignore_case off.
  uint64_t serial_ = 0;
  std::optional<KeywordFolder> keyword_folder_;
  std::optional<Folding> folding_;
  FoldedStretch stretch_;
  Bytes literal_;
  KeyedList<Keyword> keywords_;
  Bytes folds_;
  // This is the Z array: for each offset of a fold, how many bytes from there equal its start.
  Buffer<uint32_t> repeats_;
};

}  // namespace ac

// Matches with the text around them.
#pragma once

#include "core/match/queries.h"
#include "core/rewrite/cut_finder.h"

namespace ac {

// Bytes [begin, end) of a document.
struct Stretch {
  size_t begin;
  size_t end;
};

// Widens stretches of a document by up to `context` positions on either side, as far as the text
// can be cut cleanly. The document must be in memory.
class Surroundings {
 public:
  Surroundings(Host& host, const Options& options, const Document& document, size_t context);

  // Stretches must come in order of their beginnings. `position` counts from 0.
  Stretch around(Stretch stretch, size_t position, size_t length);

 private:
  std::string_view text_;
  size_t context_;
  WordExtras extras_;
  CutFinder behind_;
  CutFinder ahead_;
};

struct Snippet {
  Occurrence occurrence;
  std::string_view before;
  std::string_view after;
};

// Visits a snippet for each occurrence that for_each_occurrence() gives. The time is linear in the
// document plus the snippets, whatever `context` is.
void for_each_snippet(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, size_t context, const std::function<void(const Snippet&)>& visit);

}  // namespace ac

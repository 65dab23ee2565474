// A few fragments of a document with their matches marked, for a page of search results.
#pragma once

#include "core/rewrite/rewrite.h"

namespace ac {

struct Headline {
  size_t context;
  size_t max_fragments;
  Highlight marks;
  std::string_view delimiter;
};

// Writes the fragments that FragmentChooser picks, in order, with `context` positions around each.
// With rules it marks only evidence. With no match it writes the start of the document.
void headline(Search& search, const Automaton& automaton, const Document& document,
              const Headline& style, Output out);

}  // namespace ac

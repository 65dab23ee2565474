// Matches with the text around them.
#pragma once

#include "core/match/queries.h"

namespace ac {

struct Snippet {
  Occurrence occurrence;
  std::string_view before;
  std::string_view after;
};

// One for each of for_each_occurrence()'s, with up to `context` positions on either side, as far
// as the text can be cut cleanly. Linear in the document plus the snippets, whatever `context` is.
void for_each_snippet(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, size_t context, const std::function<void(const Snippet&)>& visit);

}  // namespace ac

// Writes a document or an HTML page with a template in place of each match. It must be in memory.
// Text given here, and the result, are in its encoding.
#pragma once

#include "core/match/search.h"
#include "core/rewrite/output.h"

namespace ac {

struct Templating {
  static constexpr size_t kNoLimit = ~size_t{0};

  std::string_view text;  // of the template
  bool skip_urls = false;
  size_t max_each = kNoLimit;
  bool widen = false;
  Mode mode = Mode::kLeftmostLongest;
};

// Matches that overlap, by the mode or once they are widened, are rewritten as one.
void rewrite(Search& search, const Automaton& automaton, const Document& document,
             const Templating& style, Output out);

// Rewrites the matches in the page's text. A match that spans tags is rewritten in pieces, one for
// each stretch between them.
void rewrite_html(Search& search, const Automaton& automaton, const Document& html,
                  const Templating& style, std::span<const std::string_view> skip_elements,
                  Output out);

}  // namespace ac

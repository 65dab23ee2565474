// Documents and pages with a template in place of each match. They must be in memory; text given
// here, and the result, are in their encoding.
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

// Rewrites the matches in the page's text, a piece for each stretch between tags.
void rewrite_html(Search& search, const Automaton& automaton, const Document& html,
                  const Templating& style, std::span<const std::string_view> skip_elements,
                  Output out);

}  // namespace ac

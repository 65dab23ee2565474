// This folder writes text from a document and its matches: the document with them masked, replaced
// or marked (here), or rewritten by a template (templating.h), and excerpts around them (snippets.h
// and headline.h).
//
// Each function reads the stream of matches from Search, so keywords, rules and pending edits all
// look alike. Matches that overlap are joined into a cluster (clusters.h). The text between
// clusters is copied as it is, and something else is written for each cluster. Everything goes to
// an Output, which enforces the limit on a result's size.
//
// With the keywords `new york` and `york city`, "in New York City now" has two matches and one
// cluster, so highlight() writes "in [New York City] now". In a leftmost mode the second match is
// dropped first, so replace() changes only "New York".
//
// Documents must be in memory. Text given here, and the result, are in the document's encoding.
#pragma once

#include "core/match/search.h"
#include "core/rewrite/output.h"

namespace ac {

// Replaces each match by `replacement`, or by its label when there is none. In overlapping mode a
// cluster of overlapping matches is replaced once, as its leftmost longest match would be.
void replace(Search& search, const Automaton& automaton, const Document& document,
             Field replacement, Mode mode, Output out);
// Does the same, and gives each replacement the capitals of what it replaces.
void replace_keeping_case(Search& search, const Automaton& automaton, const Document& document,
                          Field replacement, Mode mode, Output out);

// Replaces each character that any match covers by `mask`.
void mask(Search& search, const Automaton& automaton, const Document& document,
          std::string_view mask, Output out);

struct PartialMask {
  size_t keep_first;
  size_t keep_last;
  std::string_view mask;
};

// Masks each cluster but for so many characters at its ends. If that would mask none, it masks all.
void mask_partly(Search& search, const Automaton& automaton, const Document& document,
                 const PartialMask& style, Output out);

struct Highlight {
  // Appends text of the document, which is escaped if that is asked for.
  void append_text(Host& host, std::string_view text, Output& out) const {
    escape_html ? out.append_as_html(host, text) : out.append(text);
  }
  void append_marked(Host& host, std::string_view text, Output& out) const {
    out.append(start_tag);
    append_text(host, text, out);
    out.append(stop_tag);
  }

  std::string_view start_tag;
  std::string_view stop_tag;
  bool escape_html;
};

// Wraps matches in tags. Matches that overlap share one pair; those that only touch do not.
void highlight(Search& search, const Automaton& automaton, const Document& document,
               const Highlight& style, Output out);

}  // namespace ac

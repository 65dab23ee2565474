// Documents with their matches replaced or marked. Documents must be in memory; text given here,
// and the result, are in the document's encoding.
#pragma once

#include "core/match/search.h"
#include "core/rewrite/output.h"

namespace ac {

// Replaces each match by `replacement`, or by its label when there is none. In overlapping mode a
// cluster of overlapping matches is replaced once, as its leftmost longest match would be.
void replace(Search& search, const Automaton& automaton, const Document& document,
             Field replacement, Mode mode, Output out);
// The same, with each replacement given the capitals of what it replaces.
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

// Leaves so many characters at the ends of each cluster of overlapping matches, unless that is all.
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

// Documents with their matches replaced or marked. Documents must be in memory; text given here,
// and the result, are in the document's encoding.
#pragma once

#include "core/match/search.h"

namespace ac {

// Appends to `bytes`, and throws rather than let it grow past `limit`.
class Output {
 public:
  Output(Bytes& bytes, size_t limit) : bytes_(bytes), limit_(limit) {}

  void append(std::string_view text) {
    require_room(text.size());
    ac::append(bytes_, text);
  }
  void require_room(size_t size) const;
  // A guess at how much is to come, to save growing.
  void expect(size_t size) { bytes_.reserve(std::min(limit_, bytes_.size() + size)); }

 private:
  Bytes& bytes_;
  size_t limit_;
};

// Replaces each match by `replacement`, or by its label when there is none. In overlapping mode a
// chain of overlapping matches is replaced once, as its leftmost longest match would be.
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

// Leaves so many characters at the ends of each chain of overlapping matches, unless that is all.
void mask_partly(Search& search, const Automaton& automaton, const Document& document,
                 const PartialMask& style, Output out);

struct Highlight {
  std::string_view start_tag;
  std::string_view stop_tag;
  bool escape_html;
};

// Wraps matches in tags. Matches that overlap share one pair; those that only touch do not.
void highlight(Search& search, const Automaton& automaton, const Document& document,
               const Highlight& style, Output out);

}  // namespace ac

// Splits an entry's text into the literal that is searched for and flags for its wildcards.
#pragma once

#include "core/format/keyword_list.h"

namespace ac {

struct Spelling {
  // Returns the text to search for, which may lie in `scratch`.
  std::string_view literal(Bytes& scratch) const;

  std::string_view text;      // part of the entry
  bool star_follows = false;  // the entry has `\*` after `text`
  EntryFlags flags = 0;
};

// Reads a keyword that may have wildcards. Each end that has no star is left as it was given.
Spelling read_stars(std::string_view given, const Options& options);
Spelling spelling_of(Host& host, const KeywordList& list, KeywordId id, const Options& options);

}  // namespace ac

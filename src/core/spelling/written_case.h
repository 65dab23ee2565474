#pragma once

#include "core/automaton/automaton.h"
#include "core/document/document.h"

namespace ac {

// The test of a case-sensitive keyword, for text that is not the keyword's own: a disguise of it,
// or its stem. Those of the text's letters that the keyword has, in any case, must come in the
// keyword's order and case. A repeated letter may count once.
class WrittenCase {
 public:
  explicit WrittenCase(Host& host) : host_(host), literal_(host), letters_(host), unread_(host) {}

  // Of bytes [begin, end) of the document.
  bool passes(const Automaton& automaton, KeywordId id, bool is_stem, const Document& document,
              size_t begin, size_t end);

 private:
  bool take(char32_t letter);

  Host& host_;
  Bytes literal_;
  Buffer<char32_t> letters_;  // the keyword's
  size_t next_ = 0;           // of those
  char32_t previous_ = 0;     // of the text's
  Bytes unread_;
};

}  // namespace ac

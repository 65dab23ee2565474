#pragma once

#include "core/automaton/automaton.h"
#include "core/document/document.h"

namespace ac {

// Tests the case of a case-sensitive keyword where the text is not the keyword itself, but a
// disguise or a plural's stem. The letters that the text shares with the keyword must come in the
// keyword's order and case, so "WH0" passes for "WHO" and "wh0" does not. A repeated letter may
// count once.
class WrittenCase {
 public:
  explicit WrittenCase(Host& host) : host_(host), literal_(host), letters_(host), unread_(host) {}

  // Whether bytes [begin, end) of the document keep the case of keyword `id`.
  bool passes(const Automaton& automaton, KeywordId id, bool is_stem, const Document& document,
              size_t begin, size_t end);

 private:
  bool take(char32_t letter);

  Host& host_;
  Bytes literal_;
  Buffer<char32_t> letters_;  // the keyword's
  size_t next_ = 0;           // the first of them that the text has yet to show
  char32_t previous_ = 0;     // the text's last letter
  Bytes unread_;
};

}  // namespace ac

#pragma once

#include <tuple>

#include "core/document/window.h"
#include "core/format/damage.h"

namespace ac {

// One occurrence of one entry, in bytes [begin, end) of the document. It means the same for
// keywords, for rules, and for a list with pending edits.
struct Match {
  // Locates a hit whose match takes `length` bytes of the window.
  static Match of(const Window& window, Hit hit, size_t length) {
    const size_t end = hit.start + length;
    require_sound(window.is_between_characters(hit.start) && window.is_between_characters(end),
                  "a match is not whole characters of the document");
    return {window.document_begin(hit.start), window.document_end(end), hit.keyword};
  }

  size_t begin;
  size_t end;
  // The keyword or rule, as Automaton::label() and reported_id() take it.
  KeywordId entry;
  // Which of a rule's keywords matched, as Automaton::spelling() takes it.
  TermId spelling = kNoKeyword;
  // Orders matches by their reported ids, and then by their keywords' places in the rule.
  uint64_t rank = 0;
  uint8_t typos = 0;
  // With Request::with_partners, these say how many bytes to add before and after the match to take
  // in the nearest matches on the other sides of its NEAR.
  uint32_t partners_before = 0;
  uint32_t partners_after = 0;
};

// The order in which matches are reported.
inline bool comes_before(const Match& left, const Match& right) {
  return std::tie(left.begin, left.end, left.rank) < std::tie(right.begin, right.end, right.rank);
}

}  // namespace ac

// This folder finds the ways of writing a keyword that folding alone does not cover.
//
// Each way is a source of forms. A form is a stretch of the folded text that spells a pattern,
// which is a keyword as the trie holds it. A form costs more the further it strays: first by its
// Source, and then by its typos. The sources know nothing of
// exceptions, case or ids: the sieve (core/match/sieve.h) tests those for all of them alike, and
// gives each entry its cheapest form at a start.
//
//   - Endings (endings.h) are read after each keyword that the scan finds.
//   - Disguises are found by walking the scan's trie with every reading of each character.
//   - Other punctuation and typos are found by walking a trie of their own (approximate_trie.h).
//
// The scan does not find the last two, so each has a finder, which lists the few offsets of a
// window where a walk is worth starting.
//
// For example, with the keyword "heart failure" and plurals, typos and ignore_punctuation, the text
// "heart-faliures" gives one form: 14 bytes long, 13 without its ending, approximate, with 1 typo.
#pragma once

#include "core/document/window.h"

namespace ac {

// The EntryFlags that an entry needs in order to match somewhere, or kImpossible.
using Needs = uint32_t;
inline constexpr Needs kImpossible = 256;

inline Needs needs_to_start(const Window& window, bool whole_words, size_t offset) {
  if (!window.has_boundaries() || window.is_word_start(offset)) return 0;
  if (!window.is_unit_boundary(offset)) return kImpossible;
  return whole_words ? kOpenStart : 0;
}

inline Needs needs_to_end(const Window& window, bool whole_words, size_t offset) {
  if (!window.has_boundaries() || window.is_word_end(offset)) return 0;
  if (!window.is_unit_boundary(offset)) return kImpossible;
  return whole_words ? kOpenEnd : 0;
}

// Where a form comes from, cheapest first. A plain form may have an ending.
enum class Source : uint8_t { kPlain, kDisguised, kApproximate };
inline constexpr size_t kSourceCount = 3;

// Text of the window that spells a pattern of the trie, and perhaps an ending.
struct Form {
  Source source() const {
    return is_disguised     ? Source::kDisguised
           : is_approximate ? Source::kApproximate
                            : Source::kPlain;
  }

  KeywordId leader;  // the first of the entries that have the pattern
  uint32_t length;
  uint32_t length_without_ending;
  Needs needs;
  Endings::Kinds ending;  // the kinds of ending that follow the pattern here, or 0
  bool is_disguised;
  bool is_approximate = false;
  uint8_t typos = 0;
  EntryFlags barred = 0;  // an entry with one of these cannot take the form
};

}  // namespace ac

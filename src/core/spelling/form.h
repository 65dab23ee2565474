#pragma once

#include "core/document/window.h"

namespace ac {

// The EntryFlags that an entry needs in order to match somewhere, or kImpossible.
using Needs = uint32_t;
inline constexpr Needs kImpossible = 256;

inline Needs needs_to_start(const Window& window, bool whole_words, size_t offset) {
  if (window.is_word_start(offset)) return 0;
  if (!window.is_unit_boundary(offset)) return kImpossible;
  return whole_words ? kOpenStart : 0;
}

inline Needs needs_to_end(const Window& window, bool whole_words, size_t offset) {
  if (window.is_word_end(offset)) return 0;
  if (!window.is_unit_boundary(offset)) return kImpossible;
  return whole_words ? kOpenEnd : 0;
}

// Text of the window that spells a pattern of the trie, and perhaps an ending.
struct Form {
  KeywordId leader;  // of the entries that have the pattern
  uint32_t length;
  uint32_t length_without_ending;
  Needs needs;
  Endings::Kinds ending;  // those that it is, and that the pattern may take; 0 for no ending
  bool is_disguised;
};

}  // namespace ac

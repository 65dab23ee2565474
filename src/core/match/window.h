#pragma once

#include "core/match/automaton.h"
#include "core/match/document.h"
#include "core/scan/hit.h"
#include "core/text/folder.h"

namespace ac {

// Presents a document as the trie needs it, one window after another. A window holds all of every
// match that starts in it, and a character either side, so nothing carries over between windows.
// A document in memory that needs no folding is one window, and is not copied. A short one that
// folds without moving any offset is one window too.
class Window {
 public:
  Window(Host& host, Simd simd) : folder_(host, simd), copy_(host) {}

  // Moves to the first window. The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document);
  bool is_last() const { return read_ == document_->size(); }
  void advance();

  // A scanner may advance `from`.
  Haystack& text() { return text_; }
  // Where the window starts in the whole text that is scanned.
  size_t start() const { return start_; }

  // If not, every hit is a match.
  bool has_boundaries() const { return !guide_.empty(); }
  // Whether a match may start, or end, at `offset`: between units, and cutting no word.
  bool is_word_start(size_t offset) const {
    return automaton_->word_rules().is_boundary(guide_, offset);
  }
  bool is_word_end(size_t offset) const { return is_word_start(offset); }
  // The same for an end that a wildcard frees from the word test.
  bool is_unit_boundary(size_t offset) const { return WordRules::is_between_units(guide_, offset); }
  // Only forged tables give a match that fails this, having passed those where needed.
  bool is_between_characters(size_t offset) const;
  // Where in the document a match that starts, or ends, at `offset` does.
  size_t document_begin(size_t offset) const {
    return is_mapped_ ? folder_.document_offset(offset) : start_ + offset;
  }
  size_t document_end(size_t offset) const { return document_begin(offset); }

 private:
  void show_whole(std::string_view text, std::string_view guide);
  void fill(uint32_t from);
  void set_guide(std::string_view guide);

  const Automaton* automaton_ = nullptr;
  const Document* document_ = nullptr;
  bool is_mapped_ = false;  // whether the folder maps offsets back to the document
  Folder folder_;
  Bytes copy_;  // of a document that is read in pieces and not folded
  size_t read_ = 0;
  size_t start_ = 0;
  Haystack text_;
  std::string_view guide_;
};

}  // namespace ac

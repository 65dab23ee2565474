// This folder reads a document for a search. A Document (document.h) is bytes in memory, or a
// source of pieces such as TOAST slices or the pglz decoder. A Window turns either into what the
// scanner wants, a contiguous run of folded text, and maps offsets in it back to the document.
//
// A long document is shown as a series of windows. They start small, so that a search which stops
// at an early hit reads little, and they overlap by the longest possible match. So a window holds
// all of every match that starts in it, and no scanning state carries over. With keywords of up to
// 10 bytes, the first window has about 500 bytes. Matches that start in its last 14 are left to the
// second, which begins a character before those.
//
// A document in memory that needs neither folding nor a word test is one window, and is not copied.
#pragma once

#include "core/automaton/automaton.h"
#include "core/document/document.h"
#include "core/scan/candidates.h"
#include "core/text/folder.h"

namespace ac {

class Window {
 public:
  Window(Host& host, const ScanSettings& settings)
      : folder_(host, settings.wide_fold != nullptr ? settings.wide_fold
                                                    : simple_fold_kernel(settings.simd)),
        copy_(host),
        simd_(settings.simd) {}

  Simd simd() const { return simd_; }

  // Returns true if the document must go through the Folder. Valid keywords match the same bytes in
  // loose UTF-8 as in valid UTF-8, so only other encodings need converting.
  static bool needs_folding(const Automaton& automaton, const Document& document) {
    return !automaton.options().binary && (automaton.reading().always_folds ||
                                           document.charset().kind() > Charset::Kind::kLooseUtf8);
  }

  // Moves to the first window. The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    document_ = &document;
    start_ = 0;
    is_folded_ = needs_folding(automaton, document);
    has_boundaries_ = false;
    map_size_ = 0;
    if (!document.is_in_memory()) return open_in_pieces();
    if (!is_folded_ || document.size() == 0) return show_whole(document.read(0));
    if (document.size() > kShortDocument) return open_in_pieces();
    start_folder();
    read_ = document.size();
    folder_.feed(document.read(0), kShortDocument, true);
    show(folder_.text(), 0, 0);
  }
  bool is_last() const { return read_ == document_->size(); }
  void advance();

  // Returns the window. A scanner may advance its `from`.
  Haystack& text() { return text_; }
  // Returns where the window starts in the whole text that is scanned.
  size_t start() const { return start_; }

  // Returns true if some offsets are closed to matches. Otherwise the tests below can be skipped.
  bool has_boundaries() const { return has_boundaries_; }
  // These return true if a match may start, or end, at `offset`: between units, cutting no word.
  bool is_word_start(size_t offset) const {
    return is_mapped(offset) ? rules_->may_start(boundary_before(offset), boundaries_[offset])
                             : !is_folded_;
  }
  bool is_word_end(size_t offset) const {
    return is_mapped(offset) ? rules_->may_end(boundary_before(offset), boundaries_[offset])
                             : !is_folded_;
  }
  // This is the test for an end of a match that a wildcard frees from the word test.
  bool is_unit_boundary(size_t offset) const {
    return is_mapped(offset) ? !boundary::is_inside_unit(boundaries_[offset]) : !is_folded_;
  }
  // Returns true only if no match can end strictly inside these bytes. It is a quick test, and may
  // return false wrongly.
  bool is_within_word(size_t offset, size_t length) const {
    constexpr size_t kLongest = 32;
    if (length > kLongest || !is_mapped(offset + length + 8) || !rules_->tests_words())
      return false;
    const uint8_t* bytes = boundaries_ + offset;
    for (; length > 8; length -= 8, bytes += 8) {
      if (boundary::leading_word_bytes(bytes) < 8) return false;
    }
    return boundary::leading_word_bytes(bytes) >= length;
  }
  // Returns true if a word begins at `offset`. Each character of a script without spaces is one.
  bool starts_word(size_t offset) const {
    return is_mapped(offset) &&
           (rules_->flags_of(boundaries_[offset]) & boundary::kWordChar) != 0 &&
           is_word_start(offset);
  }
  // Returns true if the unit that ends at `offset` was written with a soft hyphen at its end, which
  // normalize_unicode leaves out of the folded text.
  bool follows_soft_hyphen(size_t offset) const {
    return is_mapped(offset) && folder_.follows_soft_hyphen(offset);
  }
  bool has_soft_hyphens() const { return is_folded_ && folder_.has_soft_hyphens(); }
  // Guards against forged tables, which alone can give a match that cuts a character.
  bool is_between_characters(size_t offset) const;
  // These map the start, or the end, of a match from the window to the document.
  size_t document_begin(size_t offset) const {
    return is_folded_ ? folder_.document_begin(offset) : start_ + offset;
  }
  size_t document_end(size_t offset) const {
    return is_folded_ ? folder_.document_end(offset) : start_ + offset;
  }

 private:
  // A document of up to this size is folded whole.
  static constexpr size_t kShortDocument = 1536;

  void start_folder() {
    rules_ = &automaton_->word_rules();
    folder_.start(*rules_, document_->charset(), automaton_->longest_match());
  }
  void open_in_pieces();
  void fill(uint32_t from);
  // Makes `text` the only window, with no boundary map.
  void show_whole(std::string_view text) {
    const auto size = static_cast<uint32_t>(text.size());
    read_ = document_->size();
    text_ = {bytes_of(text), size, 0, size};
  }
  // Makes `text` the window. Matches are sought from `from` up to `margin` bytes before its end.
  void show(std::string_view text, uint32_t from, size_t margin) {
    const auto size = static_cast<uint32_t>(text.size());
    text_ = {bytes_of(text), size, from, static_cast<uint32_t>(size - margin)};
    if (!is_folded_) return;
    boundaries_ = folder_.boundaries();
    map_size_ = text.size() + 1;
    has_boundaries_ = rules_->tests_words() || folder_.has_compound_units();
    if (automaton_->reading().starts_only_at_words) text_.words = boundaries_;
  }
  bool is_mapped(size_t offset) const { return offset < map_size_; }
  uint8_t boundary_before(size_t offset) const {
    return offset == 0 ? boundary::kCode : boundaries_[offset - 1];
  }

  const Automaton* automaton_ = nullptr;
  const WordRules* rules_ = nullptr;
  const Document* document_ = nullptr;
  bool is_folded_ = false;
  bool has_boundaries_ = false;
  Folder folder_;
  Bytes copy_;  // holds the window of a document that is read in pieces and not folded
  Simd simd_;
  size_t read_ = 0;  // bytes of the document taken so far
  size_t piece_size_ = 0;
  size_t start_ = 0;
  Haystack text_;
  const uint8_t* boundaries_ = nullptr;
  size_t map_size_ = 0;
};

}  // namespace ac

#pragma once

#include "core/automaton/automaton.h"
#include "core/document/document.h"
#include "core/scan/candidates.h"
#include "core/text/folder.h"

namespace ac {

// Presents a document as the trie needs it, one window after another. A window holds all of every
// match that starts in it, and a character either side, so nothing carries over between windows.
// A document in memory that needs neither folding nor a word test is one window, and is not copied.
class Window {
 public:
  Window(Host& host, const ScanSettings& settings)
      : folder_(host, settings.wide_fold != nullptr ? settings.wide_fold
                                                    : simple_fold_kernel(settings.simd)),
        copy_(host) {}

  // Moves to the first window. The arguments must last until the next open().
  void open(const Automaton& automaton, const Document& document) {
    automaton_ = &automaton;
    document_ = &document;
    start_ = 0;
    // Valid keywords match the same in loose UTF-8.
    is_folded_ =
        !automaton.options().binary &&
        (automaton.reading().always_folds || document.charset().kind() > Charset::Kind::kLooseUtf8);
    has_boundaries_ = false;
    map_size_ = 0;
    if (is_folded_ || !document.is_in_memory()) return open_converted();
    show_whole(document.read(0));
  }
  bool is_last() const { return read_ == document_->size(); }
  void advance();

  // A scanner may advance `from`.
  Haystack& text() { return text_; }
  // Where the window starts in the whole text that is scanned.
  size_t start() const { return start_; }

  // If not, every hit is a match.
  bool has_boundaries() const { return has_boundaries_; }
  // Whether a match may start, or end, at `offset`: between units, and cutting no word.
  bool is_word_start(size_t offset) const {
    return is_mapped(offset) ? rules_->may_start(boundary_before(offset), boundaries_[offset])
                             : !is_folded_;
  }
  bool is_word_end(size_t offset) const {
    return is_mapped(offset) ? rules_->may_end(boundary_before(offset), boundaries_[offset])
                             : !is_folded_;
  }
  // The same for an end that a wildcard frees from the word test.
  bool is_unit_boundary(size_t offset) const {
    return is_mapped(offset) ? !boundary::is_inside_unit(boundaries_[offset]) : !is_folded_;
  }
  // A quick test, which may say no wrongly, that no match can end strictly inside these bytes.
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
  // Whether a word begins at `offset`. Each character of a script without spaces is one.
  bool starts_word(size_t offset) const {
    return is_mapped(offset) &&
           (rules_->flags_of(boundaries_[offset]) & boundary::kWordChar) != 0 &&
           is_word_start(offset);
  }
  // Whether the unit that ends at `offset` was written with a soft hyphen at its end, which
  // normalize_unicode leaves out of the folded text.
  bool follows_soft_hyphen(size_t offset) const {
    return is_mapped(offset) && folder_.follows_soft_hyphen(offset);
  }
  bool has_soft_hyphens() const { return is_folded_ && folder_.has_soft_hyphens(); }
  // Only forged tables give a match that fails this, having passed those where needed.
  bool is_between_characters(size_t offset) const;
  // Where in the document a match that starts, or ends, at `offset` does.
  size_t document_begin(size_t offset) const {
    return is_folded_ ? folder_.document_begin(offset) : start_ + offset;
  }
  size_t document_end(size_t offset) const {
    return is_folded_ ? folder_.document_end(offset) : start_ + offset;
  }

 private:
  void open_converted();
  void fill(uint32_t from);
  // As the last window.
  void show_whole(std::string_view text) {
    const auto size = static_cast<uint32_t>(text.size());
    read_ = document_->size();
    text_ = {bytes_of(text), size, 0, size};
  }
  void show(std::string_view text, uint32_t from, size_t margin);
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
  Bytes copy_;  // of a document that is read in pieces and not folded
  size_t read_ = 0;
  size_t piece_size_ = 0;
  size_t start_ = 0;
  Haystack text_;
  const uint8_t* boundaries_ = nullptr;
  size_t map_size_ = 0;
};

}  // namespace ac

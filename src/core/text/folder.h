// This folder holds folding and word boundaries. To fold text is to replace each character with the
// one spelling that the options leave for it: "É" becomes "é" under ignore_case, and a run of white
// space becomes one space under collapse_whitespace. Keywords and documents are folded alike, so
// the scan compares only bytes.
//
// Text is folded a unit at a time: a character with what the options attach to it, such as its
// marks (unit.h). That slow path defines the result. It reads ICU's data through a CharTable, and
// asks WordEdges where words end. But nearly all text is simple characters (simple_chars.h), whose
// neighbours do not matter, and vector kernels fold runs of those (simple_fold.h).
//
// Folder gives three things for a document: the folded text; a boundary map (boundary_map.h), which
// says where a match may start and end; and anchors, which lead back to the document's offsets.
//
//   document   It’s  OK       ’ takes three bytes
//   folded     it's ok
//   map        It?s OK        ASCII as it was written; ? is a byte of flags
//   anchors    3 -> 5, 5 -> 8    one after each unit that changed size
#pragma once

#include "core/text/charset.h"
#include "core/text/simple_fold.h"
#include "core/text/word_edges.h"

namespace ac {

// Folds a document piece by piece into a sliding window of UTF-8. Its memory follows the size of
// the window, not of the document.
class Folder {
 public:
  Folder(Host& host, Simd simd) : Folder(host, simple_fold_kernel(simd)) {}
  Folder(Host& host, SimpleFoldKernel kernel);

  // Starts on a document. No match is longer than `max_length` bytes.
  void start(const WordRules& rules, Charset& charset, size_t max_length) {
    rules_ = &rules;
    charset_ = &charset;
    max_length_ = max_length;
    cursor_.cache = charset.kind() == Charset::Kind::kUtf8 ? &cache_ : nullptr;
    cursor_.origin = {0, 0};
    cursor_.out = cursor_.anchor_count = 0;
    cursor_.has_compound_units = unit_is_open_ = false;
    carried_.clear();
    soft_hyphens_.clear();
  }

  // Folds at most `limit` bytes of `piece`, which may end anywhere, and returns how many it took.
  // The next piece starts after those.
  size_t feed(std::string_view piece, size_t limit, bool ends_document) {
    if (piece.size() > limit || !ends_document || !carried_.empty())
      return feed_part(piece, limit, ends_document);
    fold(piece, piece.size(), true);
    return piece.size();
  }
  // Forgets the start of the window.
  void drop_front(size_t size);

  // Returns the window. Until the document has ended, the boundary map's byte for the end of it may
  // yet change.
  std::string_view text() const {
    return view_of(folded_.data(), cursor_.out - (unit_is_open_ ? edges_.unsettled() : 0));
  }
  const uint8_t* boundaries() const { return boundaries_.data(); }
  // Returns true if text() may have a character boundary that is not a boundary between units.
  bool has_compound_units() const { return cursor_.has_compound_units; }
  // These map an offset between units of text() to the document, for the start and the end of a
  // match. They differ where char_map removed characters.
  size_t document_begin(size_t offset) const { return document_offset(offset, false); }
  size_t document_end(size_t offset) const { return document_offset(offset, true); }
  bool has_soft_hyphens() const { return !soft_hyphens_.empty(); }
  // Returns true if the unit that ends at this offset of text() ended in a soft hyphen as it was
  // written.
  bool follows_soft_hyphen(size_t offset) const {
    return !soft_hyphens_.empty() && std::binary_search(soft_hyphens_.begin(), soft_hyphens_.end(),
                                                        cursor_.origin.folded + offset);
  }

 private:
  size_t feed_part(std::string_view piece, size_t limit, bool ends_document);

  // Folds the characters that start before `until`.
  void fold(std::string_view input, size_t until, bool is_last) {
    cursor_.text = bytes_of(input);
    cursor_.size = until;
    cursor_.in = 0;
    if (!unit_is_open_) {
      fold_simple_run(until);
      if (cursor_.in == until && is_last) [[likely]]
        return;
    }
    input_ = input;
    fold_rest(is_last);
  }

  void fold_simple_run(size_t size) {
    reserve(FoldCursor::bytes_for(size), FoldCursor::anchors_for(size));
    fold_simple_(rules_->block_folds(), cursor_);
    cursor_.boundaries[cursor_.out] = boundary::kCode;
  }

  // Makes room for this much more.
  void reserve(size_t bytes, size_t anchors) {
    if (cursor_.out + bytes > boundaries_.size() ||
        cursor_.anchor_count + anchors > anchors_.size()) [[unlikely]]
      grow(cursor_.out + bytes, cursor_.anchor_count + anchors);
  }
  void grow(size_t bytes, size_t anchors);

  void fold_rest(bool is_last);
  void take_back_last_unit(size_t from);
  void fold_one_by_one();
  bool is_simple(size_t offset);
  bool starts_keycap(size_t offset) const;
  void close_unit();
  void add_anchor(bool is_skipped);
  Anchor last_anchor() const {
    return cursor_.anchor_count == 0 ? Anchor{0, 0} : anchors_[cursor_.anchor_count - 1];
  }
  const Anchor* anchor_after(size_t folded) const;
  bool keeps_compound_unit() const;
  size_t document_offset(size_t offset, bool is_end) const;

  Host& host_;
  SimpleFoldKernel fold_simple_;
  SimpleCharCache cache_;
  const WordRules* rules_ = nullptr;
  Charset* charset_ = nullptr;
  size_t max_length_ = 0;

  std::string_view input_;
  Bytes carried_;  // the end of the last piece
  FoldCursor cursor_{};
  Unit unit_;
  bool unit_is_open_ = false;
  bool unit_is_keycap_ = false;
  WordEdges edges_;

  // The sizes of these three are capacities. The cursor tells how much of each is used.
  Bytes folded_;
  Bytes boundaries_;
  // Where characters were removed, two anchors share a folded offset: before them, and after.
  Buffer<Anchor> anchors_;
  Buffer<size_t> soft_hyphens_;  // where such units end, in the whole folded text
  Unit probe_;                   // for filling the cache
  Bytes scratch_;
};

}  // namespace ac

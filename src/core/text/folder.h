#pragma once

#include "core/text/charset.h"
#include "core/text/plain_fold.h"
#include "core/text/unit.h"
#include "core/text/word_rules.h"

namespace ac {

// Folds a document piece by piece into a sliding window of UTF-8, with its guide (see WordRules)
// and a map back to the document's offsets. Memory follows the window, not the document.
class Folder {
 public:
  Folder(Host& host, Simd simd);

  // Makes text() of a whole document if all its characters are plain, which is quicker than start()
  // and feed(). Its offsets are then the document's, and the document is its guide.
  bool fold_if_plain(const Options& options, const Charset& charset, std::string_view document);

  // No keyword is longer than `max_length` bytes.
  void start(const Options& options, const WordRules& rules, Charset& charset, size_t max_length);
  // A piece may end anywhere. Until the last, the final character of text() may yet change.
  void feed(std::string_view piece, bool is_last);
  // Forgets the start of the window.
  void drop_front(size_t size);

  std::string_view text() const { return view_of(folded_); }
  std::string_view guide() const { return view_of(guide_); }
  // Whether text() may have a character boundary that is not a boundary between units.
  bool has_compound_units() const { return compound_end_ > window_start_; }
  // Of an offset between units of text().
  size_t document_offset(size_t offset) const;

 private:
  // Past a unit whose size changed, offsets run in step again.
  struct Anchor {
    size_t folded;
    size_t document;
  };

  size_t fold_plain_run(size_t from, size_t until);
  size_t fold_one_by_one(size_t from, size_t until);
  bool is_plain(size_t offset) const;
  void reopen_last_unit();
  void close_unit(size_t input_offset);

  Host& host_;
  PlainFoldKernel fold_plain_;
  PlainFold plain_{};
  CharTable* table_ = nullptr;
  const WordRules* rules_ = nullptr;
  Charset* charset_ = nullptr;

  std::string_view input_;
  Bytes carried_;           // the end of the last piece
  size_t input_start_ = 0;  // in the document
  Unit unit_;
  bool unit_is_open_ = false;

  Bytes folded_;
  Bytes guide_;
  size_t window_start_ = 0;  // in the whole folded text
  size_t compound_end_ = 0;  // of the last such unit, likewise
  Buffer<Anchor> anchors_;   // never empty
};

}  // namespace ac

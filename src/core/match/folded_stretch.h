#pragma once

#include "core/document/document.h"
#include "core/text/unit.h"

namespace ac {

// Folds parts of a document on demand, for CaseCheck. While the parts overlap, it extends one
// stretch and folds no byte twice.
class FoldedStretch {
 public:
  struct Part {
    std::string_view text;  // valid until the next call
    uint64_t place;         // numbers its first byte, uniquely among all documents
  };

  explicit FoldedStretch(Host& host)
      : host_(host), unit_(host), input_(host), text_(host), starts_(host) {}

  // Must be called before another document, or another folding.
  void forget() { end_ = 0; }
  // Returns the fold of the units in [begin, end). It may be cut short after `limit` bytes.
  Part fold(const Folding& folding, const Document& document, size_t begin, size_t end,
            size_t limit);

 private:
  // Where a unit starts, in the document and in the fold. Units that fold to nothing have none.
  struct Start {
    size_t offset;
    uint64_t place;
  };

  const Start* first_from(size_t offset) const;
  uint64_t place_of(size_t offset) const;
  uint64_t end_place() const { return first_place_ + text_.size(); }
  void drop_far_before(size_t offset);
  void extend(const Folding& folding, const Document& document, size_t end, uint64_t last_place);
  void close_unit(size_t end);

  Host& host_;
  Unit unit_;
  Bytes input_;
  // The stretch is [begin_, end_) of the document.
  size_t begin_ = 0;
  size_t end_ = 0;
  uint64_t first_place_ = 0;
  Bytes text_;
  Buffer<Start> starts_;
};

}  // namespace ac

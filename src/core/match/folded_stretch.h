#pragma once

#include "core/document/document.h"
#include "core/text/unit.h"

namespace ac {

// The fold of a stretch of a document, which grows while the parts that are asked for overlap.
class FoldedStretch {
 public:
  struct Part {
    std::string_view text;  // valid until the next call
    uint64_t place;         // of its first byte. No other byte, of any document, has had it
  };

  explicit FoldedStretch(Host& host)
      : host_(host), unit_(host), input_(host), text_(host), starts_(host) {}

  // Before another document, or another folding.
  void forget() { end_ = 0; }
  // Of the units in [begin, end). If that is over `limit` bytes, it may be cut short past those.
  Part fold(const Folding& folding, const Document& document, size_t begin, size_t end,
            size_t limit);

 private:
  // Of a unit that folds to something.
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

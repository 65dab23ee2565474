// Decodes PostgreSQL's pglz compression only as far as a search reads, in bounded memory.
//
// The data is groups of a control byte and eight items, one for each of its bits from the lowest.
// A 0 is a literal byte. A 1 is a copy of earlier output: two bytes that hold a distance of 12 bits
// and a length from 3 to 18, and after 18 a third byte that adds to the length.
#pragma once

#include <optional>

#include "core/base/buffer.h"
#include "core/document/document.h"

namespace ac {

class PglzDecoder {
 public:
  // The data is `stored` from `start` on, and should decode to `size` bytes.
  PglzDecoder(Host& host, const Document& stored, size_t start, size_t size);

  // Works as DocumentSource::read() does, but returns nothing if the data up to there is corrupt.
  std::optional<std::string_view> read(size_t offset);
  // Returns the whole document. It is called in place of read().
  std::optional<std::string_view> read_all();

 private:
  size_t decoded() const { return dropped_ + output_.size(); }
  size_t input_offset() const { return fetched_ - input_.size(); }
  bool is_input_over() const { return input_offset() >= stored_.size(); }

  void rewind();
  bool decode_piece();
  bool decode_groups_quickly(size_t until);
  bool decode_group_exactly();
  std::optional<uint8_t> next_byte();

  Host& host_;
  Document stored_;
  size_t start_;
  size_t size_;
  size_t history_;          // how much output stays at hand for reading again
  std::string_view input_;  // the rest of the latest piece of `stored_`
  size_t fetched_ = 0;      // where that piece ends
  Bytes output_;
  size_t dropped_ = 0;  // where `output_` starts in the document
};

}  // namespace ac

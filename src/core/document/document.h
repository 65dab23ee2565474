#pragma once

#include "core/text/charset.h"

namespace ac {

// A document that is too large to hold at once, or costs too much to have whole.
class DocumentSource {
 public:
  virtual ~DocumentSource() = default;

  // Returns one or more bytes from `offset`, which is inside the document. They last until the next
  // call.
  // Going back a few pieces is cheap. Going further may cost as much as reading from the start.
  virtual std::string_view read(size_t offset) = 0;
};

// Text or bytes to search, under 2 GiB: in memory, or read in pieces that may end anywhere.
class Document {
 public:
  Document(std::string_view bytes, Charset& charset)
      : bytes_(bytes.data()), size_(bytes.size()), charset_(&charset) {}
  Document(DocumentSource& source, size_t size, Charset& charset)
      : source_(&source), size_(size), charset_(&charset) {}

  size_t size() const { return size_; }
  Charset& charset() const { return *charset_; }
  bool is_in_memory() const { return source_ == nullptr; }

  // Returns the piece that starts at `offset`. For a document in memory, that is all the rest.
  std::string_view read(size_t offset) const {
    if (source_ == nullptr || offset == size_)
      return {bytes_ + (is_in_memory() ? offset : 0), size_ - offset};
    return source_->read(offset);
  }

  // Calls visit(piece) over [begin, end).
  template <class Visit>
  void for_each_piece(size_t begin, size_t end, Visit&& visit) const {
    while (begin < end) {
      const std::string_view piece = read(begin).substr(0, end - begin);
      visit(piece);
      begin += piece.size();
    }
  }

 private:
  const char* bytes_ = nullptr;
  DocumentSource* source_ = nullptr;
  size_t size_;
  Charset* charset_;
};

}  // namespace ac

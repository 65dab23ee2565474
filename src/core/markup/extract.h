// Text taken from a source, such as a page without its tags, and the way back to the source.
#pragma once

#include "core/base/buffer.h"
#include "core/document/document.h"

namespace ac {

class Extract {
 public:
  // What may be written at a place in the source, and be read there as it is meant.
  enum class Room : uint8_t { kNone, kText, kMarkup };

  // Text that stands for a stretch of the source. What lies between spans stands for nothing.
  struct Span {
    uint32_t begin;
    uint32_t end;
    uint32_t source_begin;
    uint32_t source_end;
    bool is_bytewise;  // each byte stands for one; if not, it cannot be divided
    Room room;
  };

  enum class Keep : uint8_t { kText, kTextAndSpans };

  // The source must be in memory.
  Extract(Host& host, const Document& source, Keep keep);

  std::string_view source() const { return source_; }
  Charset& charset() const { return charset_; }
  std::string_view text() const { return view_of(text_); }

  void copy(size_t source_begin, size_t source_end, Room room) {
    if (keep_ != Keep::kText) note(source_end - source_begin, source_begin, source_end, true, room);
    add({source_.data() + source_begin, source_end - source_begin});
  }
  void add_in_place_of(size_t source_begin, size_t source_end, std::string_view text, Room room) {
    const bool is_bytewise = text.size() == 1 && source_end - source_begin == 1;
    if (keep_ != Keep::kText) note(text.size(), source_begin, source_end, is_bytewise, room);
    add(text);
  }
  void add(std::string_view text) { append(text_, text); }
  // U+FFFC, or "?" where the encoding lacks it: something that no phrase matches across.
  void add_placeholder();
  // Keeps the first `size` bytes of the text.
  void truncate(size_t size);

  // Calls visit(span) for the parts of spans that make up bytes [begin, end) of the text.
  template <class Visit>
  void for_each_span(size_t begin, size_t end, Visit&& visit) const {
    const Span* next = std::partition_point(spans_.begin(), spans_.end(),
                                            [&](const Span& span) { return span.end <= begin; });
    for (; next != spans_.end() && next->begin < end; ++next) {
      host_.pace(16);
      visit(clipped(*next, begin, end));
    }
  }

 private:
  static Span clipped(Span span, size_t begin, size_t end);

  void note(uint32_t size, uint32_t source_begin, uint32_t source_end, bool is_bytewise, Room room);

  Host& host_;
  std::string_view source_;
  Charset& charset_;
  Keep keep_;
  Bytes text_;
  Buffer<Span> spans_;
};

}  // namespace ac

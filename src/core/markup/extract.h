// This folder takes the searchable text out of a page, or out of text that has URLs in it.
//
// The result is an Extract: the text, and spans that lead from it back to the source's bytes. A
// search runs on the text as on any document. To rewrite a page, each match is traced back through
// the spans, and everything else in the source is copied as it was.
//
// html_text() makes one from a page. The tokenizer finds where each tag ends, and Nesting tracks
// which elements are open, and so whether text is shown. without_urls() makes one from plain text.
//
// For example, "a s<b>cam</b>" gives the text "a scam" with two spans, one for "a s" and one for
// "cam". A match of "scam" is therefore rewritten in two pieces, and the tags stay balanced.
#pragma once

#include "core/base/buffer.h"
#include "core/document/document.h"

namespace ac {

class Extract {
 public:
  // What can be written at a place in the source without being misread: nothing (as in a title),
  // only text (as in SVG), or tags too.
  enum class Room : uint8_t { kNone, kText, kMarkup };

  // Text that comes from a stretch of the source. Text between spans, such as the line break after
  // a block, has no source.
  struct Span {
    uint32_t begin;
    uint32_t end;
    uint32_t source_begin;
    uint32_t source_end;
    bool is_bytewise;  // each byte is one of the source; an entity cannot be divided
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
  // Adds U+FFFC, or "?" where the encoding lacks it, so that no phrase matches across this place.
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

#include "core/markup/extract.h"

namespace ac {

Extract::Extract(Host& host, const Document& source, Keep keep)
    : host_(host),
      source_(source.read(0)),
      charset_(source.charset()),
      keep_(keep),
      text_(host),
      spans_(host) {
  text_.reserve(source_.size() + 1);
}

void Extract::add_placeholder() { add(charset_.try_encode("\uFFFC").value_or("?")); }

void Extract::truncate(size_t size) {
  text_.resize(size);
  while (!spans_.empty() && spans_.back().begin >= size) {
    host_.pace();
    spans_.resize(spans_.size() - 1);
  }
  if (!spans_.empty()) spans_.back() = clipped(spans_.back(), 0, size);
}

void Extract::note(uint32_t size, uint32_t source_begin, uint32_t source_end, bool is_bytewise,
                   Room room) {
  const auto begin = static_cast<uint32_t>(text_.size());
  if (is_bytewise && !spans_.empty()) {
    Span& last = spans_.back();
    if (last.is_bytewise && last.end == begin && last.source_end == source_begin) {
      last.end += size;
      last.source_end = source_end;
      return;
    }
  }
  spans_.push_back({begin, begin + size, source_begin, source_end, is_bytewise, room});
}

Extract::Span Extract::clipped(Span span, size_t begin, size_t end) {
  if (!span.is_bytewise) return span;
  if (begin > span.begin) {
    span.source_begin += begin - span.begin;
    span.begin = begin;
  }
  if (end < span.end) {
    span.source_end -= span.end - end;
    span.end = end;
  }
  return span;
}

}  // namespace ac

#include "core/rewrite/output.h"

#include "core/base/error.h"

namespace ac {
namespace {

std::string_view html_entity(char byte) {
  switch (byte) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\'':
      return "&#39;";
    default:
      return {};
  }
}

}  // namespace

void Output::append_repeated(std::string_view text, size_t count) {
  if (text.empty()) return;
  require_room(count * text.size());
  for (; count > 0; --count) append(text);
}

void Output::append_as_html(Host& host, std::string_view text) {
  host.in_slices(text.size(), [&](size_t begin, size_t end) {
    for (size_t offset = begin; offset < end; ++offset) {
      const std::string_view entity = html_entity(text[offset]);
      if (entity.empty()) continue;
      append(text.substr(begin, offset - begin));
      append(entity);
      begin = offset + 1;
    }
    append(text.substr(begin, end - begin));
  });
}

void Output::require_room(size_t size) const {
  if (size > limit_ - bytes_.size()) {
    throw Error(Fault::kTooLarge, "result would take at least %zu bytes, over the limit of %zu",
                bytes_.size() + size, limit_);
  }
}

}  // namespace ac

#pragma once

#include "core/document/window.h"
#include "core/format/damage.h"

namespace ac {

// Bytes [begin, end) of the document.
struct Match {
  // Of a hit in the window, whose keyword is `length` folded bytes long.
  static Match of(const Window& window, Hit hit, size_t length) {
    const size_t end = hit.start + length;
    require_sound(window.is_between_characters(hit.start) && window.is_between_characters(end),
                  "a match is not whole characters of the document");
    return {window.document_begin(hit.start), window.document_end(end), hit.keyword};
  }

  size_t begin;
  size_t end;
  KeywordId keyword;
};

}  // namespace ac

#include "core/match/hit_reader.h"

namespace ac {

// Sieves the scanner's latest hits, and later ones until some pass or the window ends.
inline std::span<Hit> HitReader::sieve_window_from(std::span<Hit> scanned) {
  for (; !scanned.empty(); scanned = sieve_.next_hits(scanner_)) {
    const std::span<Hit> hits = sieve_.keep_matches(scanned);
    if (!hits.empty()) return hits;
  }
  return {};
}

std::span<Hit> HitReader::next_from(std::span<Hit> scanned) {
  for (;; scanned = sieve_.next_hits(scanner_)) {
    const std::span<Hit> hits = sieve_window_from(scanned);
    if (!hits.empty() || window_.is_last()) return hits;
    advance();
  }
}

bool HitReader::fetch() {
  if (is_window_read_) {
    if (window_.is_last()) return false;
    advance();
  }
  unread_ = sieve_window_from(sieve_.next_hits(scanner_));
  is_window_read_ = unread_.empty();
  return !is_window_read_;
}

void HitReader::advance() {
  window_.advance();
  scanner_.start(*tables_, window_.text());
}

size_t HitReader::frontier() {
  if (window_.is_last()) return kEndOfDocument;
  // Only the start of a unit has a place in the document.
  size_t offset = window_.text().until;
  while (offset > 0 && !window_.is_unit_boundary(offset)) --offset;
  return window_.is_unit_boundary(offset) ? window_.document_begin(offset) : 0;
}

}  // namespace ac

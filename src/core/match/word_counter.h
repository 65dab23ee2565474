#pragma once

#include "core/document/window.h"
#include "core/rules/proximity.h"

namespace ac {

// Numbers the words around the matches that NEAR asks about. It reads only as far past a match as
// the greatest distance reaches, so numbers that differ by more than that say only so much.
class WordCounter {
 public:
  WordCounter(Host& host, const Window& window) : host_(host), window_(window) {}

  void start(uint32_t max_distance) {
    max_distance_ = max_distance;
    counted_ = 0;
    words_ = 1;
    enough_words_ = 0;
  }

  // Of a match at [begin, end) of the window. No earlier call had a later `begin`.
  std::pair<Edge, Edge> edges_of(size_t begin, size_t end);
  // Before the window moves on, to go on from `offset`.
  void count_until(size_t offset);

 private:
  Host& host_;
  const Window& window_;
  uint32_t max_distance_ = 0;
  size_t counted_ = 0;  // in the whole scanned text
  uint64_t words_ = 0;  // that begin before it
  uint64_t enough_words_ = 0;
};

}  // namespace ac

#pragma once

#include "core/document/window.h"
#include "core/rules/places.h"

namespace ac {

// Numbers the words around the matches that NEAR asks about. It stops counting once it is further
// past a match than the greatest distance reaches. So a longer gap between two matches comes out
// too short, but still out of reach.
class WordCounter {
 public:
  WordCounter(Host& host, Window& window) : host_(host), window_(window), ahead_(host) {}

  void start(uint32_t max_distance) {
    max_distance_ = max_distance;
    read_ = passed_ = 0;
    ahead_.clear();
    words_ = 1;
    enough_words_ = 0;
  }

  // Returns the ends of a match at [begin, end) of the window. `begin` must never decrease.
  std::pair<Edge, Edge> edges_of(size_t begin, size_t end);
  // Must be called at the end of each window, before it moves on.
  void finish_window() {
    if (!window_.is_last()) count_until(window_.text().until);
  }

 private:
  void count_until(size_t offset);

  Host& host_;
  Window& window_;
  uint32_t max_distance_ = 0;
  // This is one more than the number of words counted so far. Long gaps are not counted in full.
  uint64_t words_ = 0;
  uint64_t enough_words_ = 0;
  // ahead_ lists where words begin from there up to read_, in the whole scanned text, so that
  // matches which overlap are read once.
  size_t read_ = 0;
  Buffer<size_t> ahead_;
  size_t passed_ = 0;  // how many of those words_ has counted
};

}  // namespace ac

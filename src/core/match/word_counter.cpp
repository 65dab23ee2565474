#include "core/match/word_counter.h"

namespace ac {

std::pair<Edge, Edge> WordCounter::edges_of(size_t begin, size_t end) {
  count_until(begin);
  uint64_t words = words_;
  host_.pace(end - begin);
  for (size_t offset = begin; offset < end; ++offset) words += window_.starts_word(offset) ? 1 : 0;
  // One more to be out of reach, and one for a word that a later match begins inside.
  enough_words_ = std::max(enough_words_, words + max_distance_ + 2);
  return {{window_.start() + begin, words_ - (window_.is_word_start(begin) ? 0 : 1)},
          {window_.start() + end, words}};
}

void WordCounter::count_until(size_t offset) {
  for (size_t at = counted_ - window_.start(); at < offset && words_ < enough_words_; ++at) {
    host_.pace();
    words_ += window_.starts_word(at) ? 1 : 0;
  }
  counted_ = window_.start() + offset;
}

}  // namespace ac

#include "core/match/word_counter.h"

namespace ac {

std::pair<Edge, Edge> WordCounter::edges_of(size_t begin, size_t end) {
  count_until(begin);
  host_.pace(4);
  for (; read_ < window_.start() + end; ++read_) {
    host_.pace();
    if (window_.starts_word(read_ - window_.start())) ahead_.push_back(read_);
  }
  const size_t* const first = ahead_.data() + passed_;
  const size_t* const last = std::as_const(ahead_).end();
  const uint64_t words = words_ + (std::lower_bound(first, last, window_.start() + end) - first);
  // Count two words past the distance: one puts a later match out of reach, and one is taken off if
  // that match begins inside a word.
  enough_words_ = std::max(enough_words_, words + max_distance_ + 2);
  return {{window_.start() + begin, words_ - (window_.is_word_start(begin) ? 0 : 1)},
          {window_.start() + end, words}};
}

void WordCounter::count_until(size_t offset) {
  const size_t until = window_.start() + offset;
  for (; passed_ < ahead_.size() && ahead_[passed_] < until; ++passed_) ++words_;
  if (2 * passed_ >= ahead_.size()) ahead_.drop_front(std::exchange(passed_, 0));
  for (size_t at = read_; at < until && words_ < enough_words_; ++at) {
    host_.pace();
    words_ += window_.starts_word(at - window_.start()) ? 1 : 0;
  }
  read_ = std::max(read_, until);
}

}  // namespace ac

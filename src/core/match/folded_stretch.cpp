#include "core/match/folded_stretch.h"

#include "core/scan/hit.h"
#include "core/text/char_at.h"

namespace ac {
namespace {

constexpr size_t kPieceSize = 1024;

}  // namespace

FoldedStretch::Part FoldedStretch::fold(const Folding& folding, const Document& document,
                                        size_t begin, size_t end, size_t limit) {
  if (begin < begin_ || begin >= end_) {
    first_place_ = end_place();
    text_.clear();
    starts_.clear();
    begin_ = end_ = begin;
  }
  drop_far_before(begin);
  const uint64_t place = place_of(begin);
  if (end_ < end && end_place() <= place + limit) extend(folding, document, end, place + limit);
  return {view_of(text_).substr(place - first_place_, place_of(end) - place), place};
}

const FoldedStretch::Start* FoldedStretch::first_from(size_t offset) const {
  host_.pace(4);
  return std::partition_point(starts_.begin(), starts_.end(),
                              [&](const Start& start) { return start.offset < offset; });
}

uint64_t FoldedStretch::place_of(size_t offset) const {
  const Start* const start = first_from(offset);
  return start == starts_.end() ? end_place() : start->place;
}

// The last kBatchReach units before `offset` are kept, because earlier hits of the batch may be
// checked again.
void FoldedStretch::drop_far_before(size_t offset) {
  const size_t before = first_from(offset) - starts_.begin();
  if (before <= kBatchReach + starts_.size() / 2) return;
  starts_.drop_front(before - kBatchReach);
  text_.drop_front(starts_[0].place - first_place_);
  begin_ = starts_[0].offset;
  first_place_ = starts_[0].place;
}

// Folds on up to `end`, or until the text has passed `last_place`.
void FoldedStretch::extend(const Folding& folding, const Document& document, size_t end,
                           uint64_t last_place) {
  unit_.configure(folding, kMaxFoldedKeywordBytes);
  size_t offset = end_;
  while (offset < end) {
    const size_t first = offset;
    const size_t stop = std::min(end, first + kPieceSize);
    input_.clear();
    document.for_each_piece(first, std::min(end, stop + utf8::kMaxBytes),
                            [&](std::string_view piece) { append(input_, piece); });
    while (offset < stop) {
      host_.pace(8);
      const Charset::Char next = char_at(document.charset(), view_of(input_), offset - first);
      const CharInfo info = folding.table->info(next.code);
      if (offset > end_ && !unit_.takes(next.code, info)) close_unit(offset);
      if (end_place() > last_place) return;
      if (offset > end_) {
        unit_.extend(next.code, info);
      } else {
        unit_.start(next.code, info);
      }
      if (next.second_code != 0)
        unit_.extend(next.second_code, folding.table->info(next.second_code));
      offset += next.size;
    }
  }
  close_unit(end);
}

void FoldedStretch::close_unit(size_t end) {
  const Start start{std::exchange(end_, end), end_place()};
  unit_.finish();
  unit_.apply_map();
  if (unit_.write(text_) > 0) starts_.push_back(start);
}

}  // namespace ac

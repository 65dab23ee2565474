// Finds the offsets of a window where a form with other punctuation or with typos starts. One pass
// over the text makes its skeleton and lists the offsets where a match could start.
// ApproximateFilter dismisses nearly all of those, and ApproximateWalk decides the rest.
#pragma once

#include "core/spelling/approximate_walk.h"
#include "core/spelling/skeleton_reader.h"

namespace ac {

class ApproximateFinder {
 public:
  ApproximateFinder(Host& host, Window& window, ApproximateWalk& walk);

  // Returns the offsets in order, valid until the next call. None of the window may have been
  // scanned yet. It also opens the walk for the automaton.
  std::span<const uint32_t> find_starts(const Automaton& automaton);

 private:
  // The filter leaves out patterns of one plain word, which need a walk only where the text splits
  // a word. This bit of a candidate's place marks those that come before such a split.
  static constexpr uint32_t kBeforeSplit = 1U << 31;

  void open(const Automaton& automaton);
  void read_window(uint32_t until);
  bool may_split_word(uint32_t offset, CharKinds::Char next) const;
  void mark_split(uint32_t offset, size_t count);
  void mark_soft_hyphens();

  Host& host_;
  Window& window_;
  ApproximateWalk& walk_;
  const Automaton* automaton_ = nullptr;
  uint64_t serial_ = 0;  // of the automaton that reader_ and the walk are for
  SkeletonReader reader_;
  SkeletonReader::Kernel read_ordinary_;

  Bytes skeleton_;
  Buffer<SkeletonReader::Candidate> candidates_;
  Buffer<Form> forms_;
  Buffer<uint32_t> starts_;
};

}  // namespace ac

// Finds the offsets of a window where a form with other punctuation or with typos starts. One pass
// over the text makes its skeleton and lists the offsets where a match could start.
// ApproximateFilter dismisses nearly all of those, and ApproximateWalk decides the rest.
#pragma once

#include "core/spelling/approximate_walk.h"

namespace ac {

class ApproximateFinder {
 public:
  ApproximateFinder(Host& host, Window& window, ApproximateWalk& walk);

  // Returns the offsets in order, valid until the next call. None of the window may have been
  // scanned yet. It also opens the walk for the automaton.
  std::span<const uint32_t> find_starts(const Automaton& automaton);

 private:
  // The filter leaves out patterns of one plain word, which need a walk only where the text splits
  // a word. This marks the candidates that come before such a place.
  static constexpr uint32_t kBeforeSplit = 1U << 31;

  struct Candidate {
    uint32_t offset;
    uint32_t place;  // in the skeleton, perhaps with kBeforeSplit
  };
  // What the pass over the text must know of a byte. Each field is 0 or 1.
  struct ByteClass {
    uint8_t in_skeleton;
    uint8_t may_start;
    uint8_t ends_word;   // a match may start beside it, as it was written
    uint8_t needs_care;  // it is not ASCII, or it may split a word
  };
  // How far the pass has come.
  struct Cursor {
    Candidate next;
    size_t count;  // of candidates
  };

  void open(const Automaton& automaton);
  void read_window(uint32_t until);
  Cursor read_ordinary_bytes(Cursor at, uint32_t until);
  bool may_split_word(uint32_t offset, CharKinds::Char next) const;
  void mark_split(uint32_t offset, size_t count);
  void mark_soft_hyphens();

  Host& host_;
  Window& window_;
  ApproximateWalk& walk_;
  const Automaton* automaton_ = nullptr;
  uint64_t serial_ = 0;  // of the automaton that classes_ and the walk are for
  std::array<ByteClass, 256> classes_{};

  Bytes skeleton_;
  Buffer<Candidate> candidates_;
  Buffer<Form> forms_;
  Buffer<uint32_t> starts_;
};

}  // namespace ac

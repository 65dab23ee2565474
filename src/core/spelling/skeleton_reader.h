// The inner loop of ApproximateFinder's pass over the text. It reads plain ASCII, extends the
// skeleton, and lists the offsets where a match could start.
#pragma once

#include <array>

#include "core/scan/candidates.h"

namespace ac {

// A set of ASCII bytes, in the form that a vector's table lookup needs.
struct AsciiSet {
  void add_if(bool is_member, uint8_t byte) { rows[byte % 16] |= (is_member ? 1 : 0) << byte / 16; }
  bool has(uint8_t byte) const { return (rows[byte % 16] >> byte / 16 & 1) != 0; }

  std::array<uint8_t, 16> rows{};
};

struct SkeletonReader {
  // A kernel may write this many elements past the last that counts, in either array.
  static constexpr size_t kSlack = 8;

  struct Candidate {
    uint32_t offset;
    uint32_t place;  // in the skeleton
  };
  // How far the pass has come.
  struct Cursor {
    Candidate next;
    size_t count;  // of candidates
  };
  // Reads from an ordinary byte up to `until`, or to the next byte that is not ordinary. It may
  // read on through a full stop that no letter follows, since that splits no word.
  using Kernel = Cursor (*)(const SkeletonReader& reader, const Haystack& text, Cursor at,
                            uint32_t until);

  static Kernel kernel_for(Simd simd);

  AsciiSet ordinary;  // cannot split a word
  AsciiSet in_skeleton;
  AsciiSet may_start;
  AsciiSet in_word;  // no match starts between two of these, as they were written
  uint8_t* skeleton = nullptr;
  Candidate* candidates = nullptr;
};

}  // namespace ac

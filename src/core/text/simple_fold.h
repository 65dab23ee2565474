// The fast path of folding: runs of simple characters, and of common white space.
#pragma once

#include "core/simd/simd.h"
#include "core/text/simple_chars.h"

namespace ac {

// An offset of the folded text, and the same place in the document. One follows each unit that
// changed size, and from there on the two run in step again.
struct Anchor {
  size_t folded;
  size_t document;
};

// Where a kernel reads and writes. It moves `in`, `out` and `anchor_count` on.
struct FoldCursor {
  // These return the room that folding `size` bytes needs. Kernels write past what they use.
  static size_t bytes_for(size_t size) { return 5 * size + 64; }
  static size_t anchors_for(size_t size) { return size / 2 + 5; }

  const uint8_t* text;
  size_t size;  // which ends at a character boundary
  size_t in;
  uint8_t* folded;
  uint8_t* boundaries;
  size_t out;
  Anchor* anchors;
  size_t anchor_count;
  Anchor origin;  // where `out` and `in` count from, in the whole texts
  // This is null unless the text is valid UTF-8. Without it, only ASCII is simple.
  const SimpleCharCache* cache;
  bool has_compound_units;
};

// Folds up to the first character that is not simple, or not in the cache.
using SimpleFoldKernel = void (*)(const BlockFolds& folds, FoldCursor& cursor);

SimpleFoldKernel simple_fold_kernel(Simd simd);
#if defined(__x86_64__)
SimpleFoldKernel avx512_fold_kernel();
#endif

}  // namespace ac

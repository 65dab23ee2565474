// The vector path of folding: characters that are units of their own and keep their size.
#pragma once

#include "core/simd/simd.h"
#include "core/text/char_table.h"

namespace ac {

// A kernel may write this many bytes past its results.
inline constexpr size_t kFoldOverrun = 64;

struct PlainFold {
  bool lower_case;
  bool collapse_whitespace;
  // Null unless the text is valid UTF-8: then only ASCII is plain.
  const CharTable::PairFolds* pairs;
};

inline bool is_ascii_space(uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

// Folds up to the first character that is not plain, and returns the bytes done. White space after
// white space is not plain. `text` does not end inside a character.
using PlainFoldKernel = size_t (*)(const PlainFold& fold, const uint8_t* text, size_t size,
                                   bool after_space, uint8_t* folded, uint8_t* guide);

PlainFoldKernel plain_fold_kernel(Simd simd);

}  // namespace ac

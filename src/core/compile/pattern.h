#pragma once

#include "core/base/buffer.h"
#include "core/format/keyword_list.h"
#include "core/text/options.h"

namespace ac {

// An entry as the trie holds it: without wildcards, folded, and not empty.
struct Pattern {
  uint32_t offset;
  uint32_t length;
  KeywordId id;
};

// The patterns of a keyword list, in the order of their ids.
class PatternSet {
 public:
  PatternSet(Host& host, const KeywordList& keywords, const Options& options);

  std::span<const Pattern> patterns() const { return {patterns_.data(), patterns_.size()}; }
  const uint8_t* bytes(const Pattern& pattern) const { return bytes_ + pattern.offset; }
  bool has_invalid_bytes() const { return has_invalid_bytes_; }

 private:
  Buffer<Pattern> patterns_;
  Bytes folded_;
  const uint8_t* bytes_;
  bool has_invalid_bytes_ = false;
};

}  // namespace ac

#pragma once

#include "core/base/buffer.h"
#include "core/scan/candidates.h"
#include "core/scan/index_lookup.h"
#include "core/scan/payoff.h"
#include "core/scan/trie_walker.h"

namespace ac {

struct ScanSettings {
  Simd simd = best_simd();
  // Off leaves everything to the failure-link scan, to test and measure it.
  bool filter = true;
};

// Finds the hits of a text in order, a batch at a time, so the caller can stop at any.
//
// The filters, with the prefix index or the trie walker, do the work while they stay within a
// budget of steps for each byte. Past it they step aside for the failure-link scan, for longer each
// time it happens in a row. What has paid is remembered from one text to the next, as a table's
// rows tend to be alike.
class Scanner {
 public:
  Scanner(Host& host, ScanSettings settings);

  // Both must last until the next start(), and text.from advances. Measured: copying a Haystack
  // that was just written stalls every row.
  void start(const Tables& tables, Haystack& text) {
    tables_ = &tables;
    text_ = &text;
    stretch_until_ = 0;
  }

  // The next hits, which the caller may overwrite. Empty at the end of the text.
  std::span<Hit> next() {
    size_t count = 0;
    while (count == 0 && text_->from < text_->until) count = scan_batch();
    return {hits_.data(), count};
  }

  // Whether the text has a hit. In place of next().
  bool has_hit();

 private:
  size_t scan_batch() {
    if (text_->from < stretch_until_ || unfiltered_left_ > 0) [[unlikely]]
      return unfiltered_batch();
    return filtered_batch();
  }
  size_t filtered_batch();
  size_t unfiltered_batch();
  std::span<const uint16_t> find_candidates(uint32_t size);
  size_t find_hits(std::span<const uint16_t> candidates, size_t budget);
  bool has_hit_at_start();
  bool has_hit_nearby();
  void scan_stretch();
  void step_aside();

  Host& host_;
  FilterKernels kernels_;
  LookUpKernel look_up_;
  const Tables* tables_ = nullptr;
  Haystack* text_ = nullptr;

  Payoff fine_filter_;
  Payoff looking_at_start_;
  Payoff looking_nearby_;
  size_t unfiltered_left_;  // bytes until the filters are tried again
  size_t unfiltered_last_ = 0;
  uint32_t stretch_until_ = 0;
  Buffer<KeywordId> stretch_;  // ends at stretch_until_

  TrieWalker walker_;
  std::array<uint16_t, kBatchSize + kCandidateOverrun> candidates_;
  std::array<Hit, kBatchSize> hits_;
};

}  // namespace ac

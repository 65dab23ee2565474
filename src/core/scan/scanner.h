#pragma once

#include "core/buffer.h"
#include "core/scan/candidates.h"
#include "core/scan/trie_walker.h"

namespace ac {

struct ScanSettings {
  Simd simd = best_simd();
  // Off leaves everything to the failure-link scan, to test and measure it.
  bool filter = true;

  bool operator==(const ScanSettings&) const = default;
};

// Finds the hits of a text in order, a batch at a time, so the caller can stop at any.
//
// The filter and the trie walker do the work while they stay within a budget of steps for each
// byte. Past it they step aside for the failure-link scan, for longer each time it happens in a
// row. That memory lasts from one text to the next, as a table's rows tend to be alike.
class Scanner {
 public:
  Scanner(Host& host, ScanSettings settings);

  // `tables` and the text must last until the next start(). With `first_hit_only`, batches start
  // small if hits have come early so far.
  void start(const Tables& tables, const Haystack& text, bool first_hit_only) {
    tables_ = &tables;
    text_ = text;
    text_start_ = text.from;
    stretch_until_ = 0;
    first_hit_only_ = first_hit_only;
    batch_size_ = first_hit_only ? first_hit_batch_size_ : kBatchSize;
  }

  // The next hits, which the caller may overwrite. Empty at the end of the text.
  std::span<Hit> next();

 private:
  size_t filter_batch();
  size_t drain_stretch();
  void scan_stretch();
  void step_aside();

  Host& host_;
  CandidateKernel find_candidates_;
  bool filter_;
  const Tables* tables_ = nullptr;
  Haystack text_;  // `from` advances
  uint32_t text_start_ = 0;

  bool first_hit_only_ = false;
  uint32_t batch_size_ = kBatchSize;
  uint32_t first_hit_batch_size_ = kBatchSize;
  uint32_t typical_first_hit_ = kBatchSize;

  size_t unfiltered_left_ = 0;  // bytes until the filter is tried again
  size_t unfiltered_last_ = 0;
  uint32_t stretch_until_ = 0;
  Buffer<KeywordId> stretch_;  // ends at stretch_until_

  TrieWalker walker_;
  std::array<uint8_t, kBatchSize + 2 * kFilterOverrun> padded_text_{};
  std::array<uint16_t, kBatchSize + kFilterOverrun> candidates_;
  std::array<Hit, kBatchSize> hits_;
};

}  // namespace ac

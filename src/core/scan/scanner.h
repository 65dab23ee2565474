#pragma once

#include "core/base/buffer.h"
#include "core/scan/candidates.h"
#include "core/scan/trie_walker.h"

namespace ac {

// Finds the hits of a text in order, a batch at a time, so the caller can stop at any.
//
// It finds candidates and walks the trie from each while that stays within a budget of steps for
// each byte. Past it the failure-link scan takes over, for longer each time it happens in a row.
// That is remembered from one text to the next, as a table's rows tend to be alike.
class Scanner {
 public:
  Scanner(Host& host, ScanSettings settings);

  // Both must last until the next start(), and text.from advances. Measured: copying a Haystack
  // that was just written stalls every row.
  void start(const Tables& tables, Haystack& text) {
    tables_ = &tables;
    text_ = &text;
    until_ = std::min(text.until, text.size - std::min(text.size, tables.min_length() - 1));
    stretch_until_ = 0;
    room_ = kBatchSize;
  }

  // Tells the scanner that the caller may want only the first few hits. Batches then start small,
  // and grow, unless the latest ones had no hits: a table's rows tend to be alike.
  void expect_early_stop() { room_ = early_room_; }

  // The next hits, which the caller may overwrite. Empty at the end of the text.
  std::span<Hit> next() {
    size_t count = 0;
    while (count == 0 && text_->from < until_) count = scan_batch(Want::kAll);
    return {hits_.data(), count};
  }

  // Whether the text has a hit. In place of next().
  bool has_hit() {
    expect_early_stop();
    while (text_->from < until_) {
      if (scan_batch(Want::kAny) > 0) return true;
    }
    return false;
  }

  // Returns true if the screen alone shows that a short text has no hit. It needs no start(), and
  // most short rows need nothing else.
  bool rules_out(const Tables& tables, std::string_view text) {
    if (text.size() < tables.min_length()) return true;
    const auto size = static_cast<uint32_t>(text.size());
    const uint32_t starts = size - (tables.min_length() - 1);
    const Batch batch =
        finder_.find(tables, {bytes_of(text), size, 0, size}, starts, kBatchSize, candidates_.data());
    return batch.candidates == 0 && batch.size == starts;
  }

 private:
  size_t scan_batch(Want want) {
    if (text_->from < stretch_until_ || unfiltered_left_ > 0) [[unlikely]]
      return unfiltered_batch();
    const Batch batch = finder_.find(*tables_, *text_, std::min(until_ - text_->from, kBatchReach),
                                     room_, candidates_.data());
    host_.pace(batch.size);
    room_ = std::min(2 * room_, kBatchSize);
    early_room_ = room_;
    if (batch.candidates > 0) return walk_batch(batch, want);
    text_->from += batch.size;
    return 0;
  }
  size_t walk_batch(Batch batch, Want want);
  size_t unfiltered_batch();
  void scan_stretch();
  void step_aside();

  Host& host_;
  CandidateFinder finder_;
  const Tables* tables_ = nullptr;
  Haystack* text_ = nullptr;
  uint32_t until_ = 0;  // no keyword fits from here on
  uint32_t room_ = 0;   // for the next batch's candidates
  uint32_t early_room_ = kLeastRoom;

  size_t unfiltered_left_;  // bytes until candidates are tried again
  size_t unfiltered_last_ = 0;
  uint32_t stretch_until_ = 0;
  Buffer<KeywordId> stretch_;  // ends at stretch_until_

  TrieWalker walker_;
  std::array<uint16_t, kBatchSize + kCandidateOverrun> candidates_;
  std::array<Hit, kBatchSize> hits_;
};

}  // namespace ac

// The scan finds where keywords start in a text that is ready for the trie: already folded, if the
// list needs that. It knows nothing of words, exceptions or modes.
//
// Walking the trie from every offset would be slow, so offsets are ruled out in stages, a batch at
// a time. A screen (format/screen.h) tests a few bytes at every offset with vector instructions,
// and for some lists a Bloom filter then tests a longer prefix. The offsets that are left are
// candidates (candidates.h). The trie is walked from each of those (trie_walker.h), and a walk that
// finds a keyword gives a hit (hit.h).
//
// With the keywords "he", "hers" and "she", the screen leaves offsets 1 and 2 of "ushers", and
// perhaps a false candidate or two. The hits are "she" at 1 and "hers" at 2. There is none for
// "he", which is a prefix of "hers", and is found from it when it is wanted.
//
// Walks overlap, so hostile text could make them quadratic. They have a budget of steps for each
// byte, and past it the classic Aho-Corasick scan (failure_scan.h) takes over, which is linear.
#pragma once

#include "core/base/buffer.h"
#include "core/scan/candidates.h"
#include "core/scan/trie_walker.h"

namespace ac {

// Finds the hits of a text in order, a batch at a time, so the caller can stop at any.
//
// Each time in a row that the walks go over their budget, the failure-link scan takes over for
// longer. That is remembered from one text to the next, as a table's rows tend to be alike.
class Scanner {
 public:
  Scanner(Host& host, ScanSettings settings);

  // Starts on a text. Both arguments must last until the next start(), and text.from advances. The
  // Haystack is not copied, since copying one that was just written stalls the CPU on every row.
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

  // Returns the next hits, which the caller may overwrite, or none at the end of the text.
  std::span<Hit> next() {
    size_t count = 0;
    while (count == 0 && text_->from < until_) count = scan_batch(Want::kAll);
    return {hits_.data(), count};
  }

  // Returns true if the text has a hit. It is called in place of next().
  bool has_hit() {
    expect_early_stop();
    while (text_->from < until_) {
      if (scan_batch(Want::kAny) > 0) return true;
    }
    return false;
  }

  // Returns true if most short texts have no candidate. For other lists rules_out() does not pay,
  // since a text that it fails on is screened again.
  static bool has_few_candidates(const Tables& tables) {
    return tables.plan().screen != ScreenKind::kGrams && !tables.plan().filter.exists();
  }
  // Returns true if the screen alone shows that a short text has no hit. It needs no start(), and
  // most short rows need nothing else.
  bool rules_out(const Tables& tables, std::string_view text) {
    if (unfiltered_left_ > 0) return false;
    if (text.size() < tables.min_length()) return true;
    const auto size = static_cast<uint32_t>(text.size());
    const uint32_t starts = size - (tables.min_length() - 1);
    const Batch batch = finder_.find(tables, {bytes_of(text), size, 0, size}, starts, kBatchSize,
                                     candidates_.data());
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
  uint32_t until_ = 0;                // no keyword fits from here on
  uint32_t room_ = 0;                 // how many candidates the next batch may have
  uint32_t early_room_ = kLeastRoom;  // the same, after expect_early_stop()

  size_t unfiltered_left_;      // bytes until candidates are tried again
  size_t unfiltered_last_ = 0;  // how many bytes the failure-link scan was last given
  uint32_t stretch_until_ = 0;
  Buffer<KeywordId> stretch_;  // that scan's keyword for each offset, up to stretch_until_

  TrieWalker walker_;
  std::array<uint16_t, kBatchSize + kCandidateOverrun> candidates_;
  std::array<Hit, kBatchSize> hits_;
};

}  // namespace ac

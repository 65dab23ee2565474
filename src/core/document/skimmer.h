#pragma once

#include "core/document/document.h"
#include "core/document/trial_walk.h"
#include "core/scan/candidates.h"

namespace ac {

// Passes over text in which no match starts, so that it need not be folded.
//
// The scanner's own screen, if it is blind, reads the text as it lies. It can miss a match only
// where it sees a character that it does not take for its fold, or a run of white space: a doubt.
// So the trie is tried at each candidate, and at each offset that has such a doubt within reach.
class Skimmer {
 public:
  Skimmer(Host& host, const ScanSettings& settings)
      : host_(host), finder_(settings), find_doubts_(doubt_kernel(settings.simd)), walk_(host) {}

  // Where to fold from, for the matches that start at `from`, which is between units, or later.
  // That is the document's size if there is none. Anything else past `from` is a simple character
  // at which none starts. The document is in memory, and the automaton's reading plan skims.
  // Each document's first skim is from 0.
  size_t skim(const Automaton& automaton, const Document& document, size_t from);

 private:
  size_t first_possible_start(const Automaton& automaton, Haystack& text, bool is_utf8);
  size_t first_doubtful_start(const Automaton& automaton, const Haystack& text,
                              std::span<const uint16_t> doubts);
  bool may_match(size_t start);

  Host& host_;
  CandidateFinder finder_;
  DoubtKernel find_doubts_;
  TrialWalk walk_;
  size_t from_ = 0;
  size_t tried_until_ = 0;  // on account of doubts
  size_t stopped_at_ = 0;   // where the last skim found that a match may start

  // Where most rows have a match, or need the folder anyway, skimming is work done twice. It then
  // stops for a while, as a table's rows tend to be alike.
  int credit_ = 4;
  int turns_to_miss_ = 0;

  std::array<uint16_t, kBatchReach + kCandidateOverrun> offsets_;
};

}  // namespace ac

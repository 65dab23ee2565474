#pragma once

#include <cstddef>
#include <cstdint>

namespace ac {

// In both leftmost modes, a match loses to one of the same start and length that has fewer typos.
enum class Mode : uint8_t {
  kOverlapping,      // every occurrence of every entry
  kLeftmostLongest,  // no overlaps: the earliest start, then the longest, then the lowest id
  kLeftmostFirst,    // no overlaps: the earliest start, then the lowest id
};

// Which of the matches that share a start are wanted.
enum class Pick : uint8_t { kAll, kLongest, kFirst };

// What a consumer asks of a search.
struct Request {
  Pick pick() const {
    if (mode == Mode::kLeftmostFirst) return Pick::kFirst;
    return mode == Mode::kOverlapping && !longest_only ? Pick::kAll : Pick::kLongest;
  }
  // A batch ends at the first start that brings it to this many matches.
  size_t batch_size() const { return stops_early ? 1 : 256; }

  Mode mode = Mode::kOverlapping;
  // In overlapping mode, give only the longest match at each start. That is enough to know what
  // text the matches cover, and takes linear time however deeply keywords nest.
  bool longest_only = false;
  // The consumer may stop at the first match, so read as little as possible ahead of it.
  bool stops_early = false;
  // With rules, give only evidence whatever the automaton's option, and say where its partners are.
  bool with_partners = false;
};

}  // namespace ac

// Finds the few offsets of a window where a disguised match may start, so that DisguiseWalk is not
// run on ordinary words.
//
// It first looks for clues, 16 bytes at a time: a digit or sign beside a letter, a tripled letter,
// a change of script, a lone letter. A match can start at a clue, or earlier if some keyword starts
// with the text in between. In "a big sc4m", the clue is the 4; with the keywords "scam" and "big
// scam", the starts are those of "big" and "sc4m".
#pragma once

#include "core/spelling/unit_reader.h"

namespace ac {

class DisguiseFinder {
 public:
  DisguiseFinder(Host& host, Window& window)
      : host_(host), window_(window), padded_(host), stretches_(host), starts_(host) {}

  // Returns the starts for the whole window, in order. Call it before any of the window has been
  // scanned. The result is valid until the next call.
  std::span<const uint32_t> find_starts(const Automaton& automaton);

 private:
  // Some text around a clue. A match that starts by `last` may be disguised, but only from `first`
  // on.
  struct Stretch {
    uint32_t first;
    uint32_t last;
  };

  void find_stretches(uint32_t from, uint32_t until);
  void add_clue(uint32_t offset, uint8_t clues);
  uint32_t letter_apart_before(uint32_t offset) const;
  bool may_start_at(uint32_t offset) const;
  bool is_plain_until(uint32_t start, uint32_t end) const;

  Host& host_;
  Window& window_;
  const Automaton* automaton_ = nullptr;
  Bytes padded_;
  const uint8_t* text_ = nullptr;  // in padded_
  uint32_t searched_until_ = 0;    // how far add_clue() has looked for white space
  uint32_t after_space_ = 0;       // the offset after the last that it found
  Buffer<Stretch> stretches_;      // in order, and apart
  Buffer<uint32_t> starts_;
};

}  // namespace ac

// Ordinary words need no second look. This finds the few places that may be part of a disguise, and
// from those the offsets where a disguised match may start: at such a place, or before it with text
// between that a keyword starts with.
#pragma once

#include "core/spelling/unit_reader.h"

namespace ac {

class DisguiseFinder {
 public:
  DisguiseFinder(Host& host, Window& window)
      : host_(host), window_(window), padded_(host), stretches_(host), starts_(host) {}

  // Those of the whole window, in order, before any of it has been scanned. Valid until the next
  // call.
  std::span<const uint32_t> find_starts(const Automaton& automaton);

 private:
  // Matches that start by `last` may depart from their keywords, but not before `first`.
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
  uint32_t searched_until_ = 0;    // for white space
  uint32_t after_space_ = 0;       // the last before that
  Buffer<Stretch> stretches_;      // in order, and apart
  Buffer<uint32_t> starts_;
};

}  // namespace ac

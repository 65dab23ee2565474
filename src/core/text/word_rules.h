#pragma once

#include "core/text/boundary_map.h"
#include "core/text/keyword_signs.h"
#include "core/text/simple_chars.h"
#include "core/text/unit.h"

namespace ac {

// What the word test needs to know of a unit, apart from its neighbours.
struct UnitTraits {
  uint8_t front;  // the boundary map's flags for its first character
  uint8_t back;   // and for its last
  bool is_joiner;
};

// All that an automaton's options say of text: how it folds, and what its words are.
class WordRules {
 public:
  // Throws Error for a bad char_map. Given `signs`, text may stay unfolded where those keywords
  // cannot match it.
  // With `counts_words`, words are marked even without whole_words, and the units stay the same.
  WordRules(Host& host, const Options& options, KeywordSigns signs = {}, bool counts_words = false);

  bool tests_words() const { return tests_words_; }
  // Returns a number that is not 0, and that no other WordRules in this process has had.
  uint64_t serial() const { return block_folds_.serial; }
  const Folding& folding() const { return folding_; }
  const BlockFolds& block_folds() const { return block_folds_; }

  // Applies char_map to a finished unit: joiners are recognised before it, and the rest after.
  UnitTraits map_and_describe(Unit& unit) const;
  // Describes a character for the kernels. It overwrites `scratch` and `unit`, which must be
  // configured with folding().
  SimpleChar simple_char(char32_t code, Unit& unit, Bytes& scratch) const;

  // Returns the flags that a byte of the boundary map stands for.
  uint8_t flags_of(uint8_t byte) const { return flags_[byte]; }
  // These return true if a match may start, or end, between two bytes of the boundary map.
  bool may_start(uint8_t before, uint8_t after) const {
    return passes(flags_[after], boundary::kNoStart,
                  flags_[before] & boundary::joins_inside(flags_[after]));
  }
  bool may_end(uint8_t before, uint8_t after) const {
    return passes(flags_[after], boundary::kNoEnd,
                  boundary::joins_inside(flags_[before]) & flags_[after]);
  }

 private:
  static bool passes(uint8_t flags, uint8_t refusal, uint8_t shared) {
    return ((flags & refusal) | ((flags & boundary::kDecided) != 0 ? 0 : shared)) == 0;
  }

  uint8_t written_flags(char32_t code) const;
  uint8_t mapped_flag(char32_t code) const;
  void prepare_ascii(Host& host, Unit& unit);
  void find_idle_signs(Host& host, Unit& unit, KeywordSigns signs);
  bool leaves_alone(char32_t first, char32_t last) const;

  bool tests_words_;
  Folding folding_;
  Buffer<char32_t> word_chars_;  // sorted
  Buffer<FoldKey> joiners_;      // likewise
  std::array<uint8_t, 256> flags_{};
  BlockFolds block_folds_;
};

}  // namespace ac

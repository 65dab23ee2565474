#pragma once

#include "core/text/word_rules.h"

namespace ac {

// The word test for units whose neighbours matter: marks, invisible characters, joiners, parts of
// emoji, and what char_map skips. It reads one unit after another and writes what it decides into
// the guide.
class WordEdges {
 public:
  // Starts after a simple character with these flags, or with 0 at the start of the document.
  void resume(uint8_t flags) { *this = WordEdges(flags); }

  // `place` is the guide's byte for the offset where the unit starts, and `size` that of its fold.
  // Returns the flags for its bytes.
  uint8_t add(const Unit& unit, UnitTraits traits, uint8_t* place, size_t size);

  // Whether the last byte of the guide tells all that a simple character after it needs.
  bool is_at_rest() const { return !last_.is_bridge && last_.size > 0 && !after_emoji_joiner_; }
  // How many bytes at the end of the guide the next unit may still change.
  size_t unsettled() const { return last_.is_bridge ? last_.size : 0; }

  WordEdges() = default;

 private:
  struct Neighbour {
    uint8_t flags = 0;
    // A joiner or a run of invisible characters: part of a word only between two word characters.
    bool is_bridge = false;
    Role role = Role::kNone;
    size_t size = 1;  // 0 if it is skipped
  };

  explicit WordEdges(uint8_t flags) { last_.flags = flags; }

  bool continues_emoji(const Unit& unit, uint8_t* place);
  static void refuse(uint8_t& place, uint8_t refusals, size_t size_before, size_t size_after);

  Neighbour before_last_;
  Neighbour last_;
  uint8_t carrier_ = 0;  // the flags of what would carry a mark
  bool in_emoji_ = false;
  bool after_emoji_joiner_ = false;
  bool in_flag_ = false;
};

}  // namespace ac

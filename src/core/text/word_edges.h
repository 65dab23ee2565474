#pragma once

#include "core/text/word_rules.h"

namespace ac {

// The word test for units whose neighbours matter: marks, invisible characters, joiners, parts of
// emoji, and what char_map skips. It reads one unit after another and writes what it decides into
// the boundary map.
//
// A bridge is a run of invisible characters with at most one joiner among them. It is part of a
// word only between two word characters, so the offsets in it are decided by the unit after it.
class WordEdges {
 public:
  // Starts after a simple character with these flags, or with 0 at the start of the document.
  void resume(uint8_t flags) {
    last_ = {.flags = flags};
    context_ = {};
  }

  // `place` is the boundary map's byte for the offset where the unit starts, and `size` that of its
  // fold. Returns the flags for its bytes.
  uint8_t add(const Unit& unit, UnitTraits traits, uint8_t* place, size_t size);

  // Returns true if the last byte of the boundary map tells all that a simple character after it
  // needs.
  bool is_at_rest() const {
    return context_.bridge_units == 0 && last_.size > 0 && !context_.after_emoji_joiner;
  }
  // Returns how many bytes at the end of the boundary map the next unit may still change.
  size_t unsettled() const { return context_.bridge_bytes; }
  // Returns true if an invisible character that comes next should take all that follow it into its
  // unit, so that a bridge stays short.
  bool has_had_enough_formats() const { return context_.formats_in_a_row >= kMostFormats; }

 private:
  static constexpr size_t kMostFormats = 30;

  struct Neighbour {
    uint8_t flags = 0;
    uint32_t size = 1;  // 0 if it is skipped
  };
  struct BridgeUnit {
    Neighbour before;
    uint32_t size;
  };
  struct Context {
    size_t formats_in_a_row = 0;
    size_t bridge_bytes = 0;
    uint8_t bridge_units = 0;
    uint8_t units_through_joiner = 0;
    bool has_joiner = false;
    uint8_t before_bridge = 0;  // flags
    uint8_t carrier = 0;        // the flags of what would carry a mark
    bool in_emoji = false;
    bool after_emoji_joiner = false;
    bool in_flag = false;
  };

  bool continues_emoji(const Unit& unit, uint8_t* place);
  void extend_bridge(bool is_joiner, uint32_t size);
  void forget_bridge_units(size_t count);
  uint8_t close_bridge(uint8_t after, uint8_t* place);

  Neighbour last_;
  Context context_;
  std::array<BridgeUnit, 2 * (kMostFormats + 2)> bridge_{};
};

}  // namespace ac

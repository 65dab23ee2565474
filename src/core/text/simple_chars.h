// A simple character is a unit of its own unless the next one extends it, and neither its fold nor
// its part in the word test depends on its neighbours. Nearly all text is made of them.
#pragma once

#include <array>

#include "core/base/buffer.h"

namespace ac {

struct SimpleChar {
  std::array<uint8_t, 9> fold;  // a Hangul syllable takes them all
  uint8_t size;                 // 0 if the character is not simple
  uint8_t flags;                // for the guide
  bool is_compound;             // whether the fold is several characters
};

inline bool is_ascii_space(uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

// The folds that are done a vector at a time: ASCII, А to я, and the common Han characters.
struct BlockFolds {
  static constexpr uint8_t kNotSimple = 0x80;

  uint8_t uncorrected(uint8_t byte) const {
    if (collapse_whitespace && is_ascii_space(byte)) return ' ';
    return lower_case && byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte;
  }
  uint8_t fold(uint8_t byte) const { return uncorrected(byte) + corrections[byte]; }
  void correct(uint8_t byte, uint8_t folded) {
    corrections[byte] = folded - uncorrected(byte);
    if (corrections[byte] != 0) corrected_rows |= 1U << (byte / 16);
  }

  uint64_t serial = 0;  // of the WordRules
  bool lower_case = false;
  bool collapse_whitespace = false;
  bool has_plain_scripts = false;  // whether char_map leaves Cyrillic and Han alone
  uint8_t cyrillic_flags = 0;
  uint8_t han_flags = 0;
  // What char_map, word_joiners and the locale add to the fold of each ASCII character, and a bit
  // for each row of 16 in which they add anything.
  uint8_t corrected_rows = 0;
  std::array<uint8_t, 128> corrections{};
};

// Remembers what the slow path made of other characters. It has a fixed size, and serves one
// automaton after another without being cleared.
class SimpleCharCache {
 public:
  explicit SimpleCharCache(Host& host) : slots_(host) {}

  // A character is named by its UTF-8 bytes, the first lowest. Null if it is not here.
  const SimpleChar* find(uint64_t serial, uint32_t bytes) const {
    if (slots_.empty()) return nullptr;
    const Slot& slot = slots_[index_of(bytes)];
    return slot.bytes == bytes && slot.serial == serial ? &slot.simple : nullptr;
  }

  void put(uint64_t serial, uint32_t bytes, SimpleChar simple) {
    slots_.resize(size_t{1} << kIndexBits, Slot{});
    slots_[index_of(bytes)] = {serial, bytes, simple};
  }

  // Of the character that starts with a byte of 0x80 or more, in valid UTF-8.
  static size_t size_from_lead(uint8_t lead) {
    return 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  }
  static uint32_t name(const uint8_t* text, size_t size) {
    return load<uint16_t>(text) | uint32_t{load<uint16_t>(text + size - 2)} << (8 * (size - 2));
  }

 private:
  static constexpr unsigned kIndexBits = 10;
  struct Slot {
    uint64_t serial;
    uint32_t bytes;
    SimpleChar simple;
  };

  static size_t index_of(uint32_t bytes) {
    // Multiplying spreads consecutive numbers evenly, so that one alphabet does not collide.
    return __builtin_bswap32(bytes) * uint64_t{0x9E3779B97F4A7C15} >> (64 - kIndexBits);
  }

  Buffer<Slot> slots_;
};

}  // namespace ac

// A simple character is a unit of its own unless the next one extends it, and neither its fold nor
// its part in the word test depends on its neighbours. Nearly all text is made of them.
#pragma once

#include <array>

#include "core/base/buffer.h"

namespace ac {

struct SimpleChar {
  std::array<uint8_t, 9> fold;  // a Hangul syllable takes them all
  uint8_t size;                 // 0 if the character is not simple
  uint8_t flags;                // for the boundary map
  bool is_compound;             // whether the fold is several characters
};

inline bool is_ascii_space(uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

// The starts of the ranges of 32 characters that hold the commonest punctuation beyond ASCII.
inline constexpr std::array<char32_t, 3> kSignRanges{0x2000, 0x3000, 0xFF00};
inline constexpr size_t kSignRangeSize = 32;

// What the vector kernels need to know of the options, to fold ASCII, Russian, Han, kana and
// common punctuation without the cache.
struct BlockFolds {
  static constexpr uint8_t kNotSimple = 0x80;

  uint64_t serial = 0;  // of the WordRules
  bool lower_case = false;
  bool collapse_whitespace = false;
  // Each is true if char_map, word_chars and word_joiners leave those characters alone.
  bool has_plain_cyrillic = false;
  bool has_plain_cjk = false;
  bool has_plain_spaces = false;  // only under collapse_whitespace
  uint8_t cyrillic_flags = 0;
  uint8_t cjk_flags = 0;
  // This is true if char_map, word_joiners or the locale change an entry of `ascii`.
  bool has_custom_ascii = false;
  std::array<uint8_t, 128> ascii{};  // each one's fold, or kNotSimple

  // A run of white space after a lesser byte need not be collapsed: see KeywordSigns.
  uint8_t least_before_space = 0;
  // By place in a range, a bit for each of kSignRanges. It is set if the character there can be
  // left as it is: it is no word character, and either folds to itself or can be in no match.
  std::array<uint8_t, kSignRangeSize> idle_signs{};
  // For AVX-512, the same characters, range after range. One that is no word character has its fold
  // here if that is ASCII, or kOwnFold if it folds to itself. Any other has 0.
  static constexpr uint8_t kOwnFold = 0x80;
  std::array<uint8_t, 128> signs{};
};

// Returns the size of the no-break or ideographic space that UTF-8 text starts with, if a kernel
// may collapse it, or else 0. Rarer white space takes the slow path.
inline size_t wide_space_size(const BlockFolds& folds, std::string_view text) {
  if (!folds.has_plain_spaces) return 0;
  return text.starts_with("\u00A0") ? 2 : text.starts_with("\u3000") ? 3 : 0;
}

// Remembers what the slow path made of other characters. It has a fixed size, and serves one
// automaton after another without being cleared.
class SimpleCharCache {
 public:
  explicit SimpleCharCache(Host& host) : slots_(host) {}

  // Takes the name() of a character. Returns null if it is not here.
  const SimpleChar* find(uint64_t serial, uint32_t bytes) const {
    if (slots_.empty()) return nullptr;
    const Slot& slot = slots_[index_of(bytes)];
    return slot.bytes == bytes && slot.serial == serial ? &slot.value : nullptr;
  }

  void put(uint64_t serial, uint32_t bytes, SimpleChar value) {
    slots_.resize(size_t{1} << kIndexBits, Slot{});
    slots_[index_of(bytes)] = {serial, bytes, value};
  }

  // These two take a character of valid UTF-8 that is beyond ASCII.
  static size_t size_from_lead(uint8_t lead) { return lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4; }
  static uint32_t name(const uint8_t* text, size_t size) {
    return uint32_t{load<uint16_t>(text)} << 16 | load<uint16_t>(text + size - 2);
  }

 private:
  static constexpr unsigned kIndexBits = 10;
  struct Slot {
    uint64_t serial;
    uint32_t bytes;
    SimpleChar value;
  };

  static size_t index_of(uint32_t bytes) { return bytes * 0x9E3779B1U >> (32 - kIndexBits); }

  Buffer<Slot> slots_;
};

}  // namespace ac

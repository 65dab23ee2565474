// Shows DisguiseWalk the folded text as a row of units, and answers its questions about what lies
// on either side of a match. A unit is a character with the marks that belong to it.
#pragma once

#include "core/spelling/form.h"

namespace ac {

// The most bytes of folded text that a disguised match takes.
inline constexpr uint32_t kLongestDisguise = Automaton::kLongestDisguise;

// A unit, described by its first character.
struct UnitInfo {
  enum Kind : uint8_t {
    kNone,  // past the end of the text, or of the longest disguise
    kLetter,
    kDigit,  // 0 to 9
    kGap,    // a space or sign that may set letters apart
    kOther,
  };

  bool is_in_word() const { return kind == kLetter || kind == kDigit; }
  bool is(char ascii) const { return size == 1 && code == static_cast<char32_t>(ascii); }

  char32_t code = 0;
  uint16_t size = 0;
  Kind kind = kNone;
  bool is_one_char = false;
  bool is_han = false;  // or kana
  // True for one character or a short syllable. The finder would miss the gaps round a longer unit.
  bool may_stand_apart = false;
};

// Offsets count from the start of the match. It looks back no further than the context that a
// window keeps.
class UnitReader {
 public:
  UnitReader(Host& host, Window& window) : host_(host), window_(window) {}

  void move_to(const Automaton& automaton, uint32_t start) {
    const Haystack& text = window_.text();
    table_ = automaton.word_rules().folding().table;
    whole_words_ = automaton.options().whole_words;
    start_ = start;
    bytes_ = text.bytes + start;
    size_ = text.size - start;
    limit_ = std::min(size_, kLongestDisguise);
  }

  const uint8_t* bytes() const { return bytes_; }

  UnitInfo at(uint32_t offset) const {
    if (offset >= limit_) return {};
    const uint8_t byte = bytes_[offset];
    if (byte >= 0x80 || !window_.is_unit_boundary(start_ + offset + 1)) return beyond_ascii(offset);
    return {byte, 1, kAsciiKinds[byte], true, false, true};
  }
  // Returns the length of the run of equal units that starts at `offset`, or 0 if it is shorter
  // than three or started earlier.
  uint32_t run_at(uint32_t offset, UnitInfo unit) const {
    const bool may_repeat = offset + 3 * unit.size <= limit_ && unit.size <= kWidestRepeated &&
                            bytes_[offset] == bytes_[offset + unit.size];
    return may_repeat ? count_run(offset, unit.size) : 0;
  }

  // The result of the word test at one end of a match. Underscores round a word do not fail it.
  struct Edge {
    Needs needs;
    bool has_underscores;
  };
  Edge start_edge() const;
  Edge end_edge(uint32_t offset) const;

  // Returns the character before the match, or 0 if that is a word character or there is none.
  char32_t sign_before() const;
  // Whether a word character comes just before the match, or at `offset`. A sign that is read as a
  // letter there would be in the middle of a word.
  bool follows_word() const;
  bool precedes_word(uint32_t offset) const;
  // Whether the match starts in the middle of a word with stars, as the third a does in "a*a*a*".
  // Only the three bytes before the match are examined.
  bool follows_starred_text() const;
  // Whether more letters, set apart by the byte `gap`, come before the match or after `offset`.
  bool follows_letter_apart(uint8_t gap) const;
  bool precedes_letter_apart(uint32_t offset, uint8_t gap) const;

 private:
  static constexpr uint32_t kWidestRepeated = 3;
  static const std::array<UnitInfo::Kind, 0x80> kAsciiKinds;

  UnitInfo beyond_ascii(uint32_t offset) const;
  uint32_t count_run(uint32_t offset, uint32_t size) const;
  // These take offsets in the window.
  const uint8_t* text() const { return bytes_ - start_; }
  utf8::Char char_at(size_t offset) const {
    return utf8::decode(text() + offset, start_ + size_ - offset);
  }
  bool is_word_char(char32_t code) const;
  bool is_narrow_gap(size_t offset, uint8_t gap) const;
  bool is_lone_letter(size_t offset) const;

  Host& host_;
  Window& window_;
  CharTable* table_ = nullptr;
  bool whole_words_ = false;
  uint32_t start_ = 0;
  const uint8_t* bytes_ = nullptr;
  uint32_t size_ = 0;
  uint32_t limit_ = 0;
};

}  // namespace ac

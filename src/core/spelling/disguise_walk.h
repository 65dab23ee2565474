// Finds the disguised forms that start at an offset, by walking the trie with every reading of each
// unit in turn. No walk is cut short for its cost, so what an entry matches does not depend on the
// rest of the list. A disguise has a longest length, and so a walk a most number of steps.
#pragma once

#include <bitset>

#include "core/spelling/pattern_sets.h"
#include "core/spelling/readings.h"
#include "core/spelling/unit_reader.h"

namespace ac {

class DisguiseWalk {
 public:
  DisguiseWalk(Host& host, Window& window)
      : host_(host), units_(host, window), sets_(host), ranges_(host), visited_(host) {}

  // Appends them to `forms`. One may come several times.
  void find(const Automaton& automaton, uint32_t start, Buffer<Form>& forms);

 private:
  enum Flag : uint32_t {
    kDisguised = 1U << 0,
    kCutsWordAtStart = 1U << 1,
    // The rest are about the keyword's word that is being read. What it has as written:
    kHasLetter = 1U << 2,
    kHasOwnAscii = 1U << 3,
    kHasOwnOther = 1U << 4,
    kDigitBeforeLetter = 1U << 5,
    kDigitsBeforeLetter = 1U << 6,
    // What its readings oblige it to have:
    kNeedsLetter = 1U << 7,
    kNeedsOwnAscii = 1U << 8,
    kNeedsOwnOther = 1U << 9,
    // Its letters are all together, or all apart.
    kBegun = 1U << 10,
    kTogether = 1U << 11,
    kApart = 1U << 12,
    // About what was read last.
    kAfterGap = 1U << 13,
    kAfterHan = 1U << 14,
    kAfterSign = 1U << 15,
    kCannotEndWord = 1U << 16,
    kOnlyARun = 1U << 17,
    kInSet = 1U << 18,
    kTakesNoStar = 1U << 19,
    kHasApartWord = 1U << 20,
  };
  static constexpr uint32_t kOfMatch =
      kDisguised | kCutsWordAtStart | kInSet | kTakesNoStar | kHasApartWord;
  static constexpr uint32_t kOfLast =
      kAfterGap | kAfterHan | kAfterSign | kCannotEndWord | kOnlyARun;

  // One reading of the text so far.
  struct Path {
    bool has(uint32_t some) const { return (flags & some) != 0; }
    bool is_in_ending() const { return keyword != kNoKeyword; }
    bool is_in_trie() const { return !is_in_ending() && !has(kInSet); }
    bool may_end_word() const;

    uint32_t state = kRoot;          // in the trie or, after a keyword, among the endings
    KeywordId keyword = kNoKeyword;  // that the ending follows
    uint32_t flags = 0;
    uint16_t read = 0;   // bytes of text
    uint16_t depth = 0;  // bytes of the keyword or, after it, of the text that spelled it
    uint8_t last = 0;    // of the keyword's bytes
    uint8_t before_last = 0;
    uint8_t gap = 0;          // the last byte of the latest
    uint8_t letters : 4 = 0;  // of the word, counted up to kFewestApart
    uint8_t two_way_signs : 4 = 0;
    uint8_t stars = 0;
    uint8_t chars = 0;
    uint8_t separator = 0;
    uint8_t ending = 0;  // the Endings::Kinds of what follows the keyword
  };
  struct Visited {
    std::bitset<8 * sizeof(Path)> key;
  };

  void arrive(const Path& path);
  void accept(const Path& path, uint32_t keyword);
  void go_on(const Path& path);
  void read_letter(Path path, UnitInfo unit);
  template <class Spell>
  void read_as(const Path& path, UnitInfo unit, uint32_t run, Spell&& spell);
  void read_star(Path path);
  PatternSets::Set start_set(const Path& path);
  void read_sign(const Path& path, UnitInfo unit);
  void read_gap(const Path& path, UnitInfo unit);
  bool may_be_letter(UnitInfo sign) const;
  bool is_among_signs(UnitInfo first) const;
  bool is_separator(const Path& path, UnitInfo unit) const;
  bool may_follow_gap(const Path& path, UnitInfo unit) const;
  bool cuts_word_in_vain(const Path& path) const;
  bool is_first_visit(const Path& path);

  bool spell_byte(Path& path, uint8_t byte) const;
  bool spell(Path& path, const uint8_t* bytes, size_t size);
  bool spell(Path& path, char32_t code);
  uint32_t keyword_at(const Path& path) const;

  Host& host_;
  UnitReader units_;
  const Automaton* automaton_ = nullptr;
  const Tables* tables_ = nullptr;
  const Readings* readings_ = nullptr;
  Buffer<Form>* forms_ = nullptr;
  Needs needs_at_start_ = 0;
  PatternSets sets_;
  Buffer<StarIndex::Range> ranges_;
  KeyedList<Visited> visited_;  // where readings of different lengths can meet again
};

}  // namespace ac

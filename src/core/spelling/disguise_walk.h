// Finds the disguised keywords that start at one offset of the text.
//
// It is a depth-first search of the trie, which tries every reading of each unit of text in turn.
// For "$c*m" it reads "$" as s and "c" as itself. The star turns the trie state for "sc" into the
// set of all patterns below it (see pattern_sets.h), and "m" narrows that set to "scam" and "scum".
// A path's flags remember what the rules in docs/spelling.md need to know about its past.
//
// No walk is cut short for its cost, because what an entry matches must not depend on the rest of
// the list. The work is bounded by the rules instead: they leave out the mixes of disguises that
// nobody writes and that have very many readings. tests/spelling/disguise_cost_test.cpp checks it.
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

  // Appends a form to `forms` for each disguised pattern that starts at `start`. The same form may
  // be appended more than once.
  void find(const Automaton& automaton, uint32_t start, Buffer<Form>& forms);

 private:
  enum Flag : uint32_t {
    // These are about the whole match so far.
    kDisguised = 1U << 0,
    kCutsWordAtStart = 1U << 1,  // only a keyword that starts with a wildcard can match
    kInSet = 1U << 2,            // `state` is a set of patterns
    kTakesNoStar = 1U << 3,      // it has a repeated letter, or starts with a two-way sign
    kHasApartWord = 1U << 4,
    kHasRun = 1U << 21,  // it reads a repeated letter as fewer
    // These say what the current word has, as it is written. A letter is "own" if it is read as
    // itself, and "other" if it is not Latin.
    kHasLetter = 1U << 5,
    kHasOwnAscii = 1U << 6,
    kHasOwnOther = 1U << 7,
    // One digit, or at least two, come before the word's first letter.
    kDigitBeforeLetter = 1U << 8,
    kDigitsBeforeLetter = 1U << 9,
    // These say what the current word must have by its end, because of how it has been read.
    kNeedsLetter = 1U << 10,
    kNeedsOwnAscii = 1U << 11,
    kNeedsOwnOther = 1U << 12,
    // Once a word has begun, its letters are either all together ("scam") or all apart ("s.c.a.m").
    kBegun = 1U << 13,
    kTogether = 1U << 14,
    kApart = 1U << 15,
    // These are about the unit that was read last.
    kAfterGap = 1U << 16,
    kAfterHan = 1U << 17,
    kAfterSign = 1U << 18,
    kCannotEndWord = 1U << 19,
    kOnlyARun = 1U << 20,  // the match so far is one repeated letter
  };
  static constexpr uint32_t kOfMatch =
      kDisguised | kCutsWordAtStart | kInSet | kTakesNoStar | kHasApartWord | kHasRun;
  static constexpr uint32_t kOfLast =
      kAfterGap | kAfterHan | kAfterSign | kCannotEndWord | kOnlyARun;

  // One reading of the text so far. It has no padding, so that its bytes can be hashed.
  struct Path {
    bool has(uint32_t some) const { return (flags & some) != 0; }
    bool is_in_ending() const { return keyword != kNoKeyword; }
    bool is_in_trie() const { return !is_in_ending() && !has(kInSet); }
    bool may_end_word() const;
    bool is_dead() const;

    uint32_t state = kRoot;         // a trie state, a set of patterns, or a node of the Endings
    uint32_t keyword = kNoKeyword;  // in an ending, the keyword or the set that it follows
    uint32_t flags = 0;
    uint16_t read = 0;   // bytes of text
    uint16_t depth = 0;  // bytes spelled in the trie; in an ending, bytes of text before it
    uint8_t chars = 0;   // characters spelled in the trie
    uint8_t last = 0;    // the last two bytes spelled in the trie
    uint8_t before_last = 0;
    uint8_t gap = 0;        // the last byte of the latest gap
    uint8_t separator = 0;  // the offset of a sign like "|" that is a gap in this word, or 0
    uint8_t stars = 0;
    uint8_t letters : 4 = 0;        // in this word, counted as far as the rules need
    uint8_t two_way_signs : 4 = 0;  // how many of "1!|", which may be i or l, counted likewise
    uint8_t ending = 0;             // the Endings::Kinds of the ending so far
  };
  struct Visited {
    std::bitset<8 * sizeof(Path)> key;
  };

  void arrive(const Path& path);
  void accept(const Path& path, uint32_t keyword);
  void go_on(const Path& path);
  void read_letter(Path path, UnitInfo unit);
  bool note_stand_in(Path& path, UnitInfo unit, uint32_t run) const;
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
  Buffer<StarIndex::Range> ranges_;  // a stack, for start_set()
  KeyedList<Visited> visited_;       // paths at the places where two readings can meet again
};

}  // namespace ac

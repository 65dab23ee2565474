#include "core/spelling/disguise_walk.h"

namespace ac {
namespace {

constexpr uint8_t kFewestApart = 3;
constexpr int kLongestGap = 3;
constexpr uint8_t kMostStars = 6;
// A two-way sign is 1, ! or |, which may be i or l. These limit how many a match may have if it has
// stars, or if it has letters set apart or repeated. A repeated sign counts as two.
constexpr uint8_t kMostTwoWayWithStars = 1;
constexpr uint8_t kMostTwoWayApart = 2;
// Below a state with this many patterns, a step in the trie is far cheaper than one in a set.
constexpr uint32_t kManyPatterns = 4096;
constexpr std::string_view kSignsForSpace = "-_.*~/";
// The letters before this one are Latin.
constexpr char32_t kFirstOtherLetter = 0x370;

bool is_two_way(UnitInfo unit) { return unit.is('1') || unit.is('!') || unit.is('|'); }

bool is_dash(UnitInfo unit) {
  return unit.is('-') || (unit.is_one_char && unit.code >= U'‐' && unit.code <= U'―');
}

// Whether the trie goes on with a letter of one or two bytes. It is quick, and may say yes wrongly.
bool may_go_on(const Tables& tables, State state, char32_t letter) {
  return tables.node(state).holds_match() ||
         tables.advance(state, static_cast<uint8_t>(letter < 0x80 ? letter : 0xC0 | letter >> 6));
}

}  // namespace

bool DisguiseWalk::Path::may_end_word() const {
  return !has(kCannotEndWord | kAfterGap) &&
         (!has(kNeedsLetter) || (has(kHasLetter) && !has(kDigitsBeforeLetter))) &&
         (!has(kNeedsOwnAscii) || has(kHasOwnAscii)) &&
         (!has(kNeedsOwnOther) || has(kHasOwnOther)) && (!has(kApart) || letters >= kFewestApart);
}

// Whether the path has broken a rule that nothing to come can mend.
inline bool DisguiseWalk::Path::is_dead() const {
  return (has(kNeedsLetter) && has(kDigitsBeforeLetter)) ||
         (stars > 0 && two_way_signs > kMostTwoWayWithStars) ||
         (has(kHasApartWord | kHasRun) && two_way_signs > kMostTwoWayApart);
}

void DisguiseWalk::find(const Automaton& automaton, uint32_t start, Buffer<Form>& forms) {
  automaton_ = &automaton;
  tables_ = &automaton.tables();
  readings_ = &Readings::of(host_, automaton.options().ignore_case);
  forms_ = &forms;
  visited_.clear();
  ranges_.clear();
  sets_.reset(automaton.star_index());
  host_.pace(8);
  units_.move_to(automaton, start);
  const UnitReader::Edge edge = units_.start_edge();
  needs_at_start_ = edge.needs;
  if (automaton.traits().any_meets(edge.needs))
    go_on({.flags = edge.has_underscores ? kDisguised : 0U});
}

// Extends the path by one byte in the trie, or in the tail that its state holds.
inline bool DisguiseWalk::spell_byte(Path& path, uint8_t byte) const {
  if (!tables_->advance(path.state, byte)) {
    if (!tables_->node(path.state).holds_match()) return false;
    const uint32_t held = tables_->longest_column()[path.state];
    if (!Tail::is_tail(held)) return false;
    const Tail tail = tables_->tail(held);
    const size_t index = path.depth + tail.length() - tables_->length(tail.keyword());
    if (index >= tail.length() || tail[index] != byte) return false;
  }
  ++path.depth;
  path.before_last = std::exchange(path.last, byte);
  return true;
}

// Extends the path by whole characters. If that fails, the path is of no more use.
inline bool DisguiseWalk::spell(Path& path, const uint8_t* bytes, size_t size) {
  host_.pace(1 + size);
  for (size_t offset = 0; offset < size;) {
    const utf8::Char next = utf8::decode(bytes + offset, size - offset);
    if (path.is_in_ending()) {
      const Endings::Node* const node = automaton_->endings().next(path.state, next.code);
      if (node == nullptr) return false;
      path.state = node->number;
      path.ending = node->kinds;
    } else if (path.has(kInSet)) {
      path.state = sets_.after_char(path.state, next.code);
      if (path.state == PatternSets::kEmpty) return false;
    } else {
      for (size_t i = 0; i < next.size; ++i) {
        if (!spell_byte(path, bytes[offset + i])) return false;
      }
      ++path.chars;
    }
    offset += next.size;
  }
  return true;
}

inline bool DisguiseWalk::spell(Path& path, char32_t code) {
  std::array<uint8_t, utf8::kMaxBytes> bytes{};
  return spell(path, bytes.data(), utf8::encode(code, bytes.data()));
}

// Returns the keyword that ends where the path does, or the path's set if that may have some.
inline uint32_t DisguiseWalk::keyword_at(const Path& path) const {
  if (path.has(kInSet)) return sets_.may_have_complete(path.state) ? path.state : kNoKeyword;
  if (!tables_->node(path.state).holds_match()) return kNoKeyword;
  const uint32_t held = tables_->longest_column()[path.state];
  const KeywordId id = Tail::is_tail(held) ? tables_->tail(held).keyword() : Tail::value_of(held);
  return tables_->length(id) == path.depth ? id : kNoKeyword;
}

// Whether the path starts inside a word, where no keyword of the list may start.
inline bool DisguiseWalk::cuts_word_in_vain(const Path& path) const {
  return path.has(kCutsWordAtStart) && !automaton_->traits().any_meets(kOpenStart);
}

// Whether no equal path has been seen from this start.
bool DisguiseWalk::is_first_visit(const Path& path) {
  static_assert(std::has_unique_object_representations_v<Path>);
  host_.pace(16);
  return visited_.find_or_add(std::bit_cast<decltype(Visited::key)>(path)).second;
}

// Call this after extending a path. It reports what the path has spelled, and goes on from there.
void DisguiseWalk::arrive(const Path& path) {
  if (path.is_dead()) return;
  if (path.is_in_ending()) {
    if (path.ending != 0) accept(path, path.keyword);
  } else if (const uint32_t keyword = keyword_at(path); keyword != kNoKeyword) {
    accept(path, keyword);
    if (automaton_->endings().longest() != 0) {
      Path after = path;
      after.state = Endings::kStart;
      after.keyword = keyword;
      after.depth = path.read;
      go_on(after);
    }
  }
  go_on(path);
}

// Reports the keyword, or each complete one of the set, if a match may end where the path does.
void DisguiseWalk::accept(const Path& path, uint32_t keyword) {
  if (!path.may_end_word() || path.has(kOnlyARun)) return;
  host_.pace(8);
  const UnitReader::Edge edge = units_.end_edge(path.read);
  if (!path.has(kDisguised) && !edge.has_underscores) return;
  const bool cuts_word = (path.has(kAfterSign) && units_.precedes_word(path.read)) ||
                         (path.has(kApart) && units_.precedes_letter_apart(path.read, path.gap));
  const Needs needs = needs_at_start_ | (path.has(kCutsWordAtStart) ? kOpenStart : 0) | edge.needs |
                      (cuts_word ? kOpenEnd : 0);
  if (!automaton_->traits().any_meets(needs)) return;
  // A keyword that ends in a wildcard takes no ending.
  if (path.is_in_ending() && (needs & kOpenEnd) != 0) return;

  const auto report = [&](KeywordId leader, uint32_t endings) {
    const auto ending = static_cast<Endings::Kinds>(path.ending & endings);
    if (path.is_in_ending() && ending == 0) return;
    host_.pace(4);
    forms_->push_back(
        {leader, path.read, ending != 0 ? path.depth : path.read, needs, ending, true});
  };
  if (!path.has(kInSet))
    return report(keyword, Endings::kinds_after(path.before_last, path.last) | Endings::kIes);
  sets_.for_each_complete(keyword, [&](StarIndex::Pattern pattern) {
    if ((needs & ~Needs{pattern.flags}) == 0) report(pattern.leader, pattern.endings);
  });
}

// Tries every role for the next unit: a letter, a sign between words, or a gap between letters.
void DisguiseWalk::go_on(const Path& path) {
  host_.pace(8);
  if (cuts_word_in_vain(path)) return;
  const UnitInfo unit = units_.at(path.read);
  if (unit.kind == UnitInfo::kNone) return;
  if (path.has(kAfterGap) || !path.has(kApart)) read_letter(path, unit);
  if (unit.is_in_word() || path.has(kAfterGap)) return;
  if (path.may_end_word()) read_sign(path, unit);
  if (path.has(kAfterHan) || (path.has(kBegun) && !path.has(kTogether))) read_gap(path, unit);
}

// Reads the unit as the letter that spell() adds. If it starts a run of `run` copies, this also
// reads the whole run as each smaller number of that letter. Only a second run can bring two
// readings to the same path, as with "aaa@@@" for "aaa".
template <class Spell>
void DisguiseWalk::read_as(const Path& path, UnitInfo unit, uint32_t run, Spell&& spell) {
  Path next = path;
  if (!spell(next)) return;
  next.read += unit.size;
  arrive(next);
  if (run == 0) return;
  next.read = static_cast<uint16_t>(path.read + run * unit.size);
  next.flags |= kDisguised | kTogether | kTakesNoStar | kHasRun |
                (path.read == 0 ? kOnlyARun : 0U) |
                (unit.kind == UnitInfo::kDigit && !path.has(kHasLetter) ? kDigitsBeforeLetter : 0U);
  if (is_two_way(unit)) ++next.two_way_signs;
  for (uint32_t count = 1; count < run && !next.is_dead(); ++count) {
    if (!path.has(kTakesNoStar) || is_first_visit(next)) arrive(next);
    if (!spell(next)) return;
  }
}

// Reads the unit as part of a word, in every way.
void DisguiseWalk::read_letter(Path path, UnitInfo unit) {
  const bool is_sign = !unit.is_in_word();
  const std::span<const Readings::Reading> readings = unit.is_one_char && !unit.is_han
                                                          ? readings_->of(unit.code)
                                                          : std::span<const Readings::Reading>();
  // A star after a number is a multiplication sign.
  const bool is_star = unit.is('*') && path.has(kBegun) && !path.is_in_ending() &&
                       (path.has(kHasLetter) || !path.has(kDigitBeforeLetter)) &&
                       path.stars < kMostStars && !path.has(kTakesNoStar | kHasApartWord);
  if (is_sign && readings.empty() && !is_star) return;

  const uint32_t run = path.has(kAfterGap) || (path.stars > 0 && unit.kind != UnitInfo::kLetter)
                           ? 0
                           : units_.run_at(path.read, unit);
  if ((path.has(kBegun) && !path.has(kAfterGap)) || !unit.may_stand_apart) path.flags |= kTogether;
  path.flags = (path.flags & ~kOfLast) | kBegun | (unit.is_han ? kAfterHan : 0U);
  if (unit.kind == UnitInfo::kLetter) path.flags |= kHasLetter;
  if (unit.kind == UnitInfo::kDigit && !path.has(kHasLetter))
    path.flags |= path.has(kDigitBeforeLetter) ? kDigitsBeforeLetter : kDigitBeforeLetter;
  if (is_star) {
    path.flags |= kDisguised | kNeedsLetter | kCannotEndWord;
    if (path.stars++ == 0 && units_.follows_starred_text()) path.flags |= kCutsWordAtStart;
    if (cuts_word_in_vain(path)) return;
    ++path.read;
    return read_star(path);
  }

  const auto spell_own = [&, bytes = units_.bytes() + path.read](Path& next) {
    return spell(next, bytes, unit.size);
  };
  if (unit.kind == UnitInfo::kDigit) read_as(path, unit, 0, spell_own);
  if (path.letters < kFewestApart) ++path.letters;
  const uint32_t flags = path.flags;
  if (unit.kind == UnitInfo::kLetter) {
    if (unit.code < 0x80) path.flags |= kHasOwnAscii;
    if (unit.code >= kFirstOtherLetter) path.flags |= kHasOwnOther;
    read_as(path, unit, run, spell_own);
    path.flags = flags | kDisguised | (unit.code < 0x80 ? kNeedsOwnOther : kNeedsOwnAscii);
  } else if (!note_stand_in(path, unit, run) || path.is_dead()) {
    return;
  }
  for (const Readings::Reading reading : readings) {
    host_.pace();
    if (path.is_in_trie() && !may_go_on(*tables_, path.state, reading.letter)) continue;
    read_as(path, unit, run, [&](Path& next) { return spell(next, reading.letter); });
  }
}

// Sets the flags for a digit or sign that stands for a letter. Returns false if it may not.
inline bool DisguiseWalk::note_stand_in(Path& path, UnitInfo unit, uint32_t run) const {
  if (is_two_way(unit) && path.two_way_signs <= kMostTwoWayApart) ++path.two_way_signs;
  path.flags |= kDisguised | kNeedsLetter | (unit.is_in_word() ? 0U : kAfterSign);
  // At the end of a word, an exclamation mark is just that.
  if (unit.is('!')) path.flags |= kCannotEndWord;
  if (path.read != 0) return true;

  if (is_among_signs(unit) || (is_two_way(unit) && run != 0)) return false;
  if (is_two_way(unit)) path.flags |= kTakesNoStar;
  if (!unit.is_in_word() && units_.follows_word()) path.flags |= kCutsWordAtStart;
  return !cuts_word_in_vain(path);
}

// Reads a star as any letter. From here on, the path holds a set of patterns in place of a state.
void DisguiseWalk::read_star(Path path) {
  if (!path.has(kInSet)) path.state = start_set(path);
  if (path.state == PatternSets::kEmpty) return;
  path.state = sets_.after_star(path.state);
  path.flags |= kInSet;
  arrive(path);
}

// Returns the set of patterns below the path's state. A child with very many patterns is left out,
// and the star is read as its letter in the trie, where the steps that follow cost less.
PatternSets::Set DisguiseWalk::start_set(const Path& path) {
  const StarIndex& index = automaton_->star_index();
  StarIndex::Range rest = index.below(path.state);
  const size_t first_range = ranges_.size();
  // A child with that many patterns holds one of the samples.
  for (uint32_t rank = rest.first + kManyPatterns; rank < rest.end; rank += kManyPatterns) {
    host_.pace(16);
    const StarIndex::Slice slice = index.slice(rank / StarIndex::kBlockSize, path.chars);
    const uint32_t in_block = rank % StarIndex::kBlockSize;
    Path child = path;
    if (!spell(child, slice.char_of(in_block))) continue;
    const StarIndex::Range below = index.below(child.state);
    if (below.first < rest.first || below.end > rest.end || below.end - below.first < kManyPatterns)
      continue;
    if (below.first > rest.first) ranges_.push_back({rest.first, below.first});
    rank = rest.first = below.end;
    if ((slice.letters() >> in_block & 1) != 0) arrive(child);
  }
  if (rest.first < rest.end) ranges_.push_back(rest);
  const PatternSets::Set set =
      sets_.start(path.state, path.chars, {ranges_.begin() + first_range, ranges_.end()});
  ranges_.resize(first_range);
  return set;
}

// Reads a sign between two words, as itself and as a stand-in for a space.
void DisguiseWalk::read_sign(const Path& path, UnitInfo unit) {
  const auto read = [&](const uint8_t* spelled, size_t size, uint32_t written, uint32_t flags) {
    Path next = path;
    if (!spell(next, spelled, size)) return;
    next.read += written;
    next.flags = (path.flags & kOfMatch) | flags;
    next.letters = next.separator = next.gap = 0;
    if (!path.has(kHasApartWord) || is_first_visit(next)) arrive(next);
  };
  read(units_.bytes() + path.read, unit.size, unit.size, 0);

  constexpr uint8_t kSpace = ' ';
  if (unit.size != 1) return;
  const UnitInfo second = units_.at(path.read + 1);
  if (unit.is(' ')) {
    if (is_dash(second) && units_.at(path.read + 1 + second.size).is(' '))
      read(&kSpace, 1, 2 + second.size, kDisguised);
  } else if (kSignsForSpace.find(static_cast<char>(unit.code)) != std::string_view::npos &&
             (second.is_in_word() || (second.is_one_char && !readings_->of(second.code).empty()))) {
    read(&kSpace, 1, 1, kDisguised);
  }
}

bool DisguiseWalk::may_be_letter(UnitInfo sign) const {
  return sign.is('*') || (sign.is_one_char && !readings_->of(sign.code).empty());
}

// Whether the match's first unit is inside a row of signs, such as "|$|!". Each sign there would
// start a walk that branches at every step. Stars alone may come first, as in "**@$$hole**".
bool DisguiseWalk::is_among_signs(UnitInfo first) const {
  const UnitInfo next = units_.at(first.size);
  if (next.is_in_word() || !may_be_letter(next)) return false;
  const char32_t before = units_.sign_before();
  return before == '*' ? next.is('*') : !readings_->of(before).empty();
}

bool DisguiseWalk::is_separator(const Path& path, UnitInfo unit) const {
  return path.separator != 0 && unit.is_one_char && units_.at(path.separator).code == unit.code;
}

// Passes over what sets two letters apart. That may also stand for the keyword's space.
void DisguiseWalk::read_gap(const Path& path, UnitInfo unit) {
  Path next = path;
  next.flags |= kDisguised;
  bool may_be_apart = !path.has(kTogether) && path.stars == 0;
  for (int count = 0; count < kLongestGap && unit.kind == UnitInfo::kGap; ++count) {
    host_.pace(4);
    // If each of "$|!@" could be a letter or a gap, a row of them would spell thousands of words.
    // So the word's first gap may choose one such sign as its separator, and no other is a gap.
    if (may_be_apart && may_be_letter(unit) && !is_separator(next, unit)) {
      may_be_apart = !path.has(kApart) && next.separator == 0;
      next.separator = static_cast<uint8_t>(next.read);
    }
    next.read += unit.size;
    unit = units_.at(next.read);
    if (path.has(kAfterHan) && !path.has(kApart) && unit.is_han) {
      Path together = next;
      together.separator = 0;
      read_letter(together, unit);
    }
    if (!may_be_apart || !may_follow_gap(next, unit)) continue;

    Path apart = next;
    apart.flags |= kApart | kAfterGap | kHasApartWord;
    apart.gap = units_.bytes()[next.read - 1];
    if (path.read == units_.at(0).size && units_.follows_letter_apart(units_.bytes()[path.read]))
      apart.flags |= kCutsWordAtStart;
    go_on(apart);
    if (path.has(kApart) && spell(apart, ' ') && is_first_visit(apart)) go_on(apart);
  }
}

bool DisguiseWalk::may_follow_gap(const Path& path, UnitInfo unit) const {
  return unit.may_stand_apart &&
         (unit.is_in_word() || (may_be_letter(unit) && !is_separator(path, unit)));
}

}  // namespace ac

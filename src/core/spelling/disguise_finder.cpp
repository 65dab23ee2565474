// The tests are of bytes, and coarser than DisguiseWalk's rules: they may find too much, never too
// little. They use the compiler's own vectors, which every CPU has at this width.
#include "core/spelling/disguise_finder.h"

namespace ac {
namespace {

constexpr size_t kLanes = 16;
using Lanes = int8_t __attribute__((vector_size(kLanes)));
using UnsignedLanes = uint8_t __attribute__((vector_size(kLanes)));
using Halves = std::array<uint64_t, 2>;
constexpr Lanes kLaneNumbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
constexpr size_t kPadding = 2 * kLanes;

// The kinds of clue, by how far back the disguise may begin.
enum Clue : uint8_t {
  kHere = 1,        // or among the signs just before
  kLoneLetter = 2,  // at the letter before, if that stands apart too
  kNearGap = 4,     // at most two letters before
  kMixedWord = 8,   // anywhere since white space
};
// The most bytes in two letters that stand apart and the gap between them.
constexpr uint32_t kGapReach = 16;

Lanes within(Lanes bytes, uint8_t first, uint8_t last) {
  const UnsignedLanes from_lowest = (UnsignedLanes)bytes + static_cast<uint8_t>(0x80 - first);
  return (Lanes)from_lowest < static_cast<int8_t>(last - first - 0x7F);
}
Lanes is(Lanes bytes, uint8_t byte) { return bytes == static_cast<int8_t>(byte); }
bool any(Lanes lanes) {
  const auto halves = std::bit_cast<Halves>(lanes);
  return (halves[0] | halves[1]) != 0;
}

struct Kinds {
  explicit Kinds(const uint8_t* text)
      : bytes(load<Lanes>(text)),
        high(bytes < 0),
        letter(within(bytes | 0x20, 'a', 'z')),
        digit(within(bytes, '0', '9')),
        stand_in(digit | within(bytes, '*', '+') | is(bytes, '!') | is(bytes, '$') |
                 is(bytes, '@') | is(bytes, '|')),
        gap(~(letter | digit | high | is(bytes, '\''))) {}

  Lanes bytes;
  Lanes high;
  Lanes letter;
  Lanes digit;
  Lanes stand_in;
  Lanes gap;
};

// Returns the further clues in text that has bytes beyond ASCII. Latin-1's letters, which start
// with 0xC3, count as Latin.
Lanes clues_beyond_ascii(const uint8_t* text) {
  const Kinds before(text - 1);
  const Kinds here(text);
  const auto at = [&](int offset) { return load<Lanes>(text + offset); };
  const Lanes lead = within(here.bytes, 0xC2, 0xFF);
  const Lanes other = lead & ~is(here.bytes, 0xC3);
  const Lanes after_other = before.high & ~is(at(-2), 0xC3);
  const Lanes mixed = (other & (before.letter | (before.high & ~after_other))) |
                      (after_other & (here.letter | (lead & ~other))) | (lead & before.stand_in) |
                      (before.high & here.stand_in);
  const Lanes starts_sign = is(here.bytes, 0xC2) | is(here.bytes, 0xE2) |
                            (is(here.bytes, 0xE3) & is(at(1), 0x80)) |
                            within(here.bytes, 0xEF, 0xF0);
  const Lanes near_gap = starts_sign | (here.gap & within(at(-3), 0xE0, 0xEF));
  const Lanes lone = before.gap & within(here.bytes, 0xC2, 0xDF) & Kinds(text + 2).gap;
  const auto repeats = [&](int size) {
    Lanes all = ~Lanes{};
    for (int i = 0; i < size; ++i) all &= (at(i) == at(i + size)) & (at(i) == at(i + 2 * size));
    return all;
  };
  return (mixed & int8_t{kMixedWord}) | (near_gap & int8_t{kNearGap}) |
         (lone & int8_t{kLoneLetter}) | (lead & (repeats(2) | repeats(3)) & int8_t{kHere});
}

[[gnu::always_inline]] inline Lanes clues_at(const uint8_t* text) {
  const Kinds before(text - 1);
  const Kinds here(text);
  const Kinds after(text + 1);
  const Lanes exclaims = is(here.bytes, '!') & within(after.bytes, 0, ' ');
  const Lanes joiner = within(here.bytes, '-', '/') | is(here.bytes, '~') | is(here.bytes, '*');
  const Lanes unusual =
      (here.stand_in & (before.letter | after.letter) & ~exclaims) |
      (joiner & (after.letter | after.stand_in | after.high)) | is(here.bytes, '_') |
      is(before.bytes, '_') | (is(before.bytes, ' ') & is(here.bytes, '-') & is(after.bytes, ' ')) |
      (here.letter & (here.bytes == after.bytes) & (here.bytes == load<Lanes>(text + 2)));
  const Lanes lone = before.gap & (here.letter | here.stand_in) & after.gap;
  const Lanes clues = (unusual & int8_t{kHere}) | (lone & int8_t{kLoneLetter});
  return any(before.high | here.high) ? clues | clues_beyond_ascii(text) : clues;
}

// Calls visit(index, byte) for each lane that is not 0.
template <class Visit>
void for_each_lane(Lanes lanes, Visit&& visit) {
  uint32_t first = 0;
  for (uint64_t half : std::bit_cast<Halves>(lanes)) {
    while (half != 0) {
      const int shift = std::countr_zero(half) & ~7;
      visit(first + shift / 8, static_cast<uint8_t>(half >> shift));
      half &= ~(uint64_t{0xFF} << shift);
    }
    first += sizeof half;
  }
}

// Returns whether a match can start at each of 16 offsets. It may say yes wrongly.
Lanes may_start(const Haystack& text, const uint8_t* padded, uint32_t offset, bool at_spaces) {
  const auto bytes = load<Lanes>(padded + offset);
  Lanes lanes = ~within(bytes, 0x80, 0xBF);
  if (!at_spaces) lanes &= ~is(bytes, ' ');
  if (text.words == nullptr || offset == 0 || offset + kLanes > text.size) return lanes;
  // As in boundary::leading_word_bytes().
  const auto is_in_word = [&](uint32_t at) {
    constexpr uint8_t kJoiningCode = boundary::kCode | boundary::kJoinsWords;
    const auto marks = load<Lanes>(text.words + at);
    return within(marks | 0x20, 'a', 'z') |
           is(marks & static_cast<int8_t>(kJoiningCode | boundary::kDecided), kJoiningCode);
  };
  const Lanes after_underscore = is(load<Lanes>(padded + offset - 1), '_');
  return lanes & (after_underscore | ~(is_in_word(offset - 1) & is_in_word(offset)));
}

// These test one byte as Kinds tests sixteen.
bool is_letter_byte(uint8_t byte) {
  return byte >= 0x80 || static_cast<uint8_t>((byte | 0x20) - 'a') < 26;
}
bool is_digit(uint8_t byte) { return byte >= '0' && byte <= '9'; }
bool is_stand_in(uint8_t byte) {
  return is_digit(byte) || byte == '!' || byte == '$' || byte == '*' || byte == '+' ||
         byte == '@' || byte == '|';
}
bool is_gap(uint8_t byte) { return !is_letter_byte(byte) && !is_digit(byte) && byte != '\''; }

// Returns how many bytes at the start of a match cannot be disguised.
uint32_t surely_plain(const uint8_t* text) {
  const auto is_han = [](const uint8_t* lead) {
    return lead[0] <= 0xE9 && (lead[0] > 0xE3 || (lead[0] == 0xE3 && lead[1] != 0x80));
  };
  if (is_han(text)) return is_han(text + 3) && std::memcmp(text, text + 3, 3) != 0 ? 6 : 3;
  return is_letter_byte(text[0]) || is_stand_in(text[0]) ? 0 : 1;
}

}  // namespace

std::span<const uint32_t> DisguiseFinder::find_starts(const Automaton& automaton) {
  const Haystack& text = window_.text();
  automaton_ = &automaton;
  starts_.clear();
  if (text.from >= text.until) return {};
  const uint32_t until = std::min(text.size, text.until + kLongestDisguise);
  padded_.resize(text.size + 2 * kPadding);
  std::memset(padded_.data(), 0, kPadding);
  std::memcpy(&padded_[kPadding], text.bytes, text.size);
  std::memset(&padded_[kPadding + text.size], 0, kPadding);
  text_ = &padded_[kPadding];
  find_stretches(text.from, until);

  const auto reach = static_cast<uint32_t>(std::min<size_t>(
      kLongestDisguise, automaton.tables().max_length() + automaton.endings().longest()));
  State after_space = kRoot;
  const bool at_spaces = automaton.tables().advance(after_space, ' ');
  uint32_t next = text.from;
  for (const Stretch stretch : stretches_) {
    const uint32_t begin = std::max(next, stretch.first - std::min(stretch.first, reach));
    next = std::min(stretch.last + 1, text.until);
    for (uint32_t offset = begin; offset < next; offset += kLanes) {
      host_.pace(kLanes);
      const Lanes in_range =
          kLaneNumbers < static_cast<int8_t>(std::min<size_t>(next - offset, kLanes));
      for_each_lane(may_start(text, text_, offset, at_spaces) & in_range, [&](uint32_t lane,
                                                                              uint8_t /*all*/) {
        const uint32_t start = offset + lane;
        const uint32_t plain = start < stretch.first || at_spaces ? 0 : surely_plain(text_ + start);
        if (is_plain_until(start, std::max(stretch.first, start + plain)) && may_start_at(start))
          starts_.push_back(start);
      });
    }
  }
  return {starts_.data(), starts_.size()};
}

void DisguiseFinder::find_stretches(uint32_t from, uint32_t until) {
  stretches_.clear();
  searched_until_ = after_space_ = 0;
  host_.pace(until - from);
  for (uint32_t offset = from; offset < until; offset += kLanes) {
    const Lanes clues = clues_at(text_ + offset);
    if (!any(clues)) continue;
    for_each_lane(clues, [&](uint32_t lane, uint8_t found) {
      if (offset + lane < until) add_clue(offset + lane, found);
    });
  }
}

// Adds the stretch that a clue makes, and joins it to those that it reaches.
void DisguiseFinder::add_clue(uint32_t offset, uint8_t clues) {
  host_.pace(4);
  uint32_t first = (clues & kLoneLetter) != 0 ? letter_apart_before(offset) : offset;
  if (clues == kLoneLetter && first == offset) return;
  if ((clues & kNearGap) != 0) first = offset - std::min(offset, kGapReach);
  if ((clues & kMixedWord) != 0) {
    for (uint32_t at = offset; at > searched_until_; --at) {
      if (text_[at - 1] > ' ') continue;
      after_space_ = at;
      break;
    }
    host_.pace(offset - std::max(after_space_, searched_until_));
    searched_until_ = offset;
    first = std::min(first, after_space_);
  }
  const uint32_t covered = stretches_.empty() ? 0 : stretches_.back().last;
  while (first > covered && text_[first - 1] > ' ' && !is_letter_byte(text_[first - 1])) {
    host_.pace();
    --first;
  }
  while (!stretches_.empty() && stretches_.back().last >= first) {
    first = std::min(first, stretches_.back().first);
    stretches_.resize(stretches_.size() - 1);
  }
  stretches_.push_back({first, offset});
}

// Returns where the first of some letters that stand apart may be, if the second is at `offset`. If
// there is none, as in "is a", it returns `offset` itself.
uint32_t DisguiseFinder::letter_apart_before(uint32_t offset) const {
  constexpr uint32_t kLongestGap = 3;
  uint32_t first = offset;
  for (uint32_t end = offset - 1; end > 0 && end < offset && offset - end <= kLongestGap; --end) {
    if (is_stand_in(text_[end - 1])) first = end - 1;
    if (is_gap(text_[end - 1])) continue;
    if (!is_letter_byte(text_[end - 1])) break;
    const auto letter = static_cast<uint32_t>(utf8::previous_start(text_, end));
    const bool ends_word = automaton_->reading().starts_only_at_words && letter > 0 &&
                           is_letter_byte(text_[letter - 1]) && !window_.is_word_start(letter);
    return ends_word ? first : letter;
  }
  return first;
}

inline bool DisguiseFinder::may_start_at(uint32_t offset) const {
  if (automaton_->reading().starts_only_at_words && (text_ + offset)[-1] != '_')
    return window_.is_word_start(offset);
  return window_.is_unit_boundary(offset);
}

// Whether the text may be the start of a keyword and its ending.
inline bool DisguiseFinder::is_plain_until(uint32_t start, uint32_t end) const {
  const Tables& tables = automaton_->tables();
  State state = kRoot;
  uint32_t offset = start;
  while (offset < end && tables.advance(state, text_[offset])) ++offset;
  host_.pace(2 + offset - start);
  if (offset >= end) return true;
  if (!tables.node(state).holds_match()) return false;
  const uint32_t held = tables.longest_column()[state];
  const size_t tail = Tail::is_tail(held) ? tables.tail(held).length() : 0;
  return end - offset <= tail + automaton_->endings().longest();
}

}  // namespace ac

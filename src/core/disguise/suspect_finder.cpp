// The tests are of bytes, and coarser than DisguiseWalk's rules: they may find too much, never too
// little. They use the compiler's own vectors, which every CPU has at this width.
#include "core/disguise/suspect_finder.h"

namespace ac {
namespace {

constexpr size_t kLanes = 16;
using Lanes = int8_t __attribute__((vector_size(kLanes)));
using UnsignedLanes = uint8_t __attribute__((vector_size(kLanes)));
using Halves = std::array<uint64_t, 2>;
constexpr size_t kPadding = 2 * kLanes;

// What a byte is suspected of, by how far back the disguise may begin.
enum Sign : uint8_t {
  kHere = 1,        // or among the signs just before
  kLoneLetter = 2,  // at the letter before, if that stands apart too
  kNearGap = 4,     // at most two letters before
  kMixedWord = 8,   // anywhere since white space
};
// Two letters that stand apart, and the gap between.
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

// For text with bytes beyond ASCII. Latin-1's letters, which start with 0xC3, count as Latin.
Lanes signs_beyond_ascii(const uint8_t* text, const Kinds& before, const Kinds& here) {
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

Lanes signs_of(const uint8_t* text) {
  const auto at = [&](int offset) { return load<Lanes>(text + offset); };
  const Kinds before(text - 1);
  const Kinds here(text);
  const Kinds after(text + 1);
  const Lanes exclaims = is(here.bytes, '!') & within(after.bytes, 0, ' ');
  const Lanes after_joiner =
      within(before.bytes, '-', '/') | is(before.bytes, '~') | is(before.bytes, '*');
  const Lanes in_word = here.letter | here.stand_in;
  const Lanes same_as_next = here.bytes == after.bytes;
  const Lanes suspect = (before.letter & here.stand_in & ~exclaims) |
                        (before.stand_in & here.letter) | (after_joiner & (in_word | here.high)) |
                        is(here.bytes, '_') | is(before.bytes, '_') |
                        (is(before.bytes, ' ') & is(here.bytes, '-') & is(after.bytes, ' ')) |
                        (here.letter & same_as_next & (here.bytes == at(2)));
  const Lanes signs =
      (suspect & int8_t{kHere}) | (before.gap & in_word & after.gap & int8_t{kLoneLetter});
  return any(before.high | here.high) ? signs | signs_beyond_ascii(text, before, here) : signs;
}

bool is_ascii_letter(uint8_t byte) { return static_cast<uint8_t>((byte | 0x20) - 'a') < 26; }
bool is_letter_byte(uint8_t byte) { return is_ascii_letter(byte) || byte >= 0x80; }

}  // namespace

std::span<const uint32_t> SuspectFinder::find_starts(const Automaton& automaton) {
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
  uint32_t start = text.from;
  for (const Stretch stretch : stretches_) {
    start = std::max(start, stretch.first - std::min(stretch.first, reach));
    const uint32_t end = std::min(stretch.last + 1, text.until);
    host_.pace(end - std::min(end, start));
    for (; start < end; ++start) {
      if (utf8::is_continuation(text_[start]) || !may_start_at(start)) continue;
      // Han and kana stand for nothing else.
      const bool is_han = text_[start] >= 0xE3 && text_[start] <= 0xE9;
      if (is_plain_until(start, std::max(stretch.first, start + (is_han ? 3 : 0))))
        starts_.push_back(start);
    }
  }
  return {starts_.data(), starts_.size()};
}

void SuspectFinder::find_stretches(uint32_t from, uint32_t until) {
  stretches_.clear();
  searched_until_ = after_space_ = 0;
  host_.pace(until - from);
  for (uint32_t offset = from; offset < until; offset += kLanes) {
    const Lanes signs = signs_of(text_ + offset);
    if (!any(signs)) continue;
    uint32_t half_start = offset;
    for (uint64_t half : std::bit_cast<Halves>(signs)) {
      while (half != 0) {
        const int shift = std::countr_zero(half) & ~7;
        const uint32_t place = half_start + shift / 8;
        if (place < until) add_suspect(place, static_cast<uint8_t>(half >> shift));
        half &= ~(uint64_t{0xFF} << shift);
      }
      half_start += sizeof half;
    }
  }
}

void SuspectFinder::add_suspect(uint32_t offset, uint8_t signs) {
  if (signs == kLoneLetter && follows_whole_word(offset)) return;
  uint32_t first = offset;
  if ((signs & (kLoneLetter | kNearGap)) != 0) first -= std::min(first, kGapReach);
  if ((signs & kMixedWord) != 0) {
    for (uint32_t at = offset; at > searched_until_; --at) {
      if (text_[at - 1] > ' ') continue;
      after_space_ = at;
      break;
    }
    searched_until_ = offset;
    first = std::min(first, after_space_);
  }
  const uint32_t covered = stretches_.empty() ? 0 : stretches_.back().last;
  while (first > covered && text_[first - 1] > ' ' && !is_letter_byte(text_[first - 1])) --first;
  while (!stretches_.empty() && stretches_.back().last >= first) {
    first = std::min(first, stretches_.back().first);
    stretches_.resize(stretches_.size() - 1);
  }
  stretches_.push_back({first, offset});
}

// Whether a lone letter is not the second of some that stand apart, as in "is a".
bool SuspectFinder::follows_whole_word(uint32_t offset) const {
  if (!automaton_->reading().starts_only_at_words || offset < 3 || text_[offset - 1] != ' ')
    return false;
  const uint32_t end = offset - (text_[offset - 2] == ',' || text_[offset - 2] == '.' ? 2 : 1);
  const size_t last = utf8::previous_start(text_, end);
  return last > 0 && is_letter_byte(text_[last]) && is_letter_byte(text_[last - 1]) &&
         !window_.is_word_start(last);
}

inline bool SuspectFinder::may_start_at(uint32_t offset) const {
  if (automaton_->reading().starts_only_at_words && (text_ + offset)[-1] != '_')
    return window_.is_word_start(offset);
  return window_.is_unit_boundary(offset);
}

// Whether the text may be the start of a keyword and its ending.
inline bool SuspectFinder::is_plain_until(uint32_t start, uint32_t end) const {
  const Tables& tables = automaton_->tables();
  State state = kRoot;
  uint32_t offset = start;
  while (offset < end && tables.advance(state, text_[offset])) ++offset;
  host_.pace(offset - start);
  if (offset >= end) return true;
  if (!tables.node(state).holds_match()) return false;
  const uint32_t held = tables.longest_column()[state];
  const size_t tail = Tail::is_tail(held) ? tables.tail(held).length() : 0;
  return end - offset <= tail + automaton_->endings().longest();
}

}  // namespace ac

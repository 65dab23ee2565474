#include "core/text/word_edges.h"

namespace ac {
namespace {

// What a match may not do between characters with these flags.
uint8_t refusals_between(uint8_t before, uint8_t after) {
  return ((before & guide::joins_inside(after)) != 0 ? guide::kNoStart : 0) |
         ((guide::joins_inside(before) & after) != 0 ? guide::kNoEnd : 0);
}

}  // namespace

uint8_t WordEdges::add(const Unit& unit, UnitTraits traits, uint8_t* place, size_t size) {
  const Role role = unit.role();
  bool is_attached = continues_emoji(unit, place);
  if (role == Role::kMark) {
    traits.front |= carrier_ & guide::kJoins;
    traits.back |= carrier_ & guide::kJoins;
    is_attached = carrier_ != 0;
  }
  uint8_t refusals = is_attached ? guide::kCut : refusals_between(last_.flags, traits.front);
  if (last_.is_bridge) {
    // An end beside the bridge sees through it. One that has it inside finds a word character.
    const uint8_t across = refusals_between(before_last_.flags, traits.front);
    const bool is_in_word = (before_last_.flags & traits.front & guide::kJoins) != 0;
    refusals |= is_in_word ? guide::kCut : across & guide::kNoStart;
    refuse(*(place - last_.size), is_in_word ? guide::kCut : across & guide::kNoEnd,
           before_last_.size, last_.size);
  }
  refuse(*place, refusals, last_.size, size);

  before_last_ = last_;
  last_ = {traits.back, traits.is_joiner || is_format(role), role, size};
  if (role != Role::kMark && !is_format(role))
    carrier_ = (traits.front & guide::kWordChar) != 0 ? traits.front : 0;
  if (unit.has_zero_width_space()) {
    last_ = {static_cast<uint8_t>(traits.back & guide::kWordChar), false, role, size};
    carrier_ = 0;
  }
  return last_.flags;
}

// Whether the unit belongs to the same flag or joined emoji as the one before.
bool WordEdges::continues_emoji(const Unit& unit, uint8_t* place) {
  const Role role = unit.role();
  const bool is_joined = after_emoji_joiner_ && role == Role::kPictograph;
  if (is_joined && is_format(last_.role))
    refuse(*(place - last_.size), guide::kCut, before_last_.size, last_.size);
  const bool continues =
      is_joined || (in_flag_ && role == Role::kFlagHalf) || (in_emoji_ && role == Role::kFlagTag);

  const bool modifies = role == Role::kMark || role == Role::kSkinTone || is_format(role);
  const bool goes_on = !unit.has_zero_width_space();
  in_flag_ = goes_on && !in_flag_ && role == Role::kFlagHalf;
  in_emoji_ = goes_on && (role == Role::kPictograph || (in_emoji_ && modifies));
  after_emoji_joiner_ = in_emoji_ && unit.last_role() == Role::kEmojiJoiner;
  return continues;
}

// Skipped units share an offset. A match ends before the first of them, and starts after the last.
void WordEdges::refuse(uint8_t& place, uint8_t refusals, size_t size_before, size_t size_after) {
  place |=
      refusals & ((size_before > 0 ? guide::kNoEnd : 0) | (size_after > 0 ? guide::kNoStart : 0));
}

}  // namespace ac

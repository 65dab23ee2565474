#include "core/text/word_edges.h"

namespace ac {
namespace {

// What a match may not do between characters with these flags.
uint8_t refusals_between(uint8_t before, uint8_t after) {
  return ((before & boundary::joins_inside(after)) != 0 ? boundary::kNoStart : 0) |
         ((boundary::joins_inside(before) & after) != 0 ? boundary::kNoEnd : 0);
}

// Skipped units share an offset. A match ends before the first of them, and starts after the last.
void refuse(uint8_t& place, uint8_t refusals, size_t size_before, size_t size_after) {
  place |= refusals &
           ((size_before > 0 ? boundary::kNoEnd : 0) | (size_after > 0 ? boundary::kNoStart : 0));
}

}  // namespace

uint8_t WordEdges::add(const Unit& unit, UnitTraits traits, uint8_t* place, size_t size) {
  const Role role = unit.role();
  uint8_t& carrier = context_.carrier;
  bool is_attached = continues_emoji(unit, place);
  if (role == Role::kMark) {
    traits.front |= carrier & boundary::kJoins;
    traits.back |= carrier & boundary::kJoins;
    is_attached = carrier != 0;
  }
  const bool is_bridge = (traits.is_joiner || is_format(role)) && !unit.has_zero_width_space();
  uint8_t refusals = is_attached ? boundary::kCut : refusals_between(last_.flags, traits.front);
  if (context_.bridge_units > 0) {
    refusals |= refusals_between(context_.before_bridge, traits.front) & boundary::kNoStart;
    if (!is_bridge) refusals |= close_bridge(traits.front, place);
  }
  refuse(*place, refusals, last_.size, size);
  if (is_bridge) extend_bridge(!is_format(role), static_cast<uint32_t>(size));

  last_ = {traits.back, static_cast<uint32_t>(size)};
  context_.formats_in_a_row = is_format(role) ? context_.formats_in_a_row + 1 : 0;
  if (role != Role::kMark && !is_format(role))
    carrier = (traits.front & boundary::kWordChar) != 0 ? traits.front : 0;
  if (unit.has_zero_width_space()) {
    last_.flags &= boundary::kWordChar;
    carrier = 0;
  }
  return last_.flags;
}

void WordEdges::extend_bridge(bool is_joiner, uint32_t size) {
  if (context_.bridge_units == 0) {
    context_.before_bridge = last_.flags;
    context_.has_joiner = false;
  } else if (is_joiner && context_.has_joiner) {
    // Two joiners join nothing, so the bridge now starts after the first.
    forget_bridge_units(context_.units_through_joiner);
    context_.before_bridge = 0;
  }
  // Only where words are just counted, which asks nothing of the offsets inside a bridge.
  if (context_.bridge_units == bridge_.size()) forget_bridge_units(bridge_.size());
  bridge_[context_.bridge_units++] = {last_, size};
  context_.bridge_bytes += size;
  if (!is_joiner) return;
  context_.has_joiner = true;
  context_.units_through_joiner = context_.bridge_units;
}

void WordEdges::forget_bridge_units(size_t count) {
  context_.units_through_joiner = 0;
  if (count == 0) return;
  for (size_t i = 0; i < count; ++i) context_.bridge_bytes -= bridge_[i].size;
  std::copy(bridge_.begin() + count, bridge_.begin() + context_.bridge_units, bridge_.begin());
  context_.bridge_units -= count;
}

// Decides the offsets in the bridge, and returns what a match may not do at its end.
uint8_t WordEdges::close_bridge(uint8_t after, uint8_t* place) {
  const uint8_t in_word =
      (context_.before_bridge & after & boundary::kJoins) != 0 ? boundary::kCut : 0;
  place -= std::exchange(context_.bridge_bytes, 0);
  for (const BridgeUnit& unit : std::span(bridge_).first(std::exchange(context_.bridge_units, 0))) {
    const uint8_t across = refusals_between(unit.before.flags, after) & boundary::kNoEnd;
    refuse(*place, in_word | across, unit.before.size, unit.size);
    place += unit.size;
  }
  return in_word;
}

// Whether the unit belongs to the same flag or joined emoji as the one before.
bool WordEdges::continues_emoji(const Unit& unit, uint8_t* place) {
  const Role role = unit.role();
  Context& at = context_;
  const bool is_joined = at.after_emoji_joiner && role == Role::kPictograph;
  if (is_joined && at.formats_in_a_row > 0) {
    const BridgeUnit& joiner = bridge_[at.bridge_units - 1];
    refuse(*(place - joiner.size), boundary::kCut, joiner.before.size, joiner.size);
  }
  const bool continues = is_joined || (at.in_flag && role == Role::kFlagHalf) ||
                         (at.in_emoji && role == Role::kFlagTag);

  const bool modifies = role == Role::kMark || role == Role::kSkinTone || is_format(role);
  const bool goes_on = !unit.has_zero_width_space();
  at.in_flag = goes_on && !at.in_flag && role == Role::kFlagHalf;
  at.in_emoji = goes_on && (role == Role::kPictograph || (at.in_emoji && modifies));
  at.after_emoji_joiner = at.in_emoji && unit.last_role() == Role::kEmojiJoiner;
  return continues;
}

}  // namespace ac

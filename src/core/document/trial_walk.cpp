#include "core/document/trial_walk.h"

namespace ac {

// Appends the next character's fold, which may be empty. False if there is none, or it is not
// known.
inline bool TrialWalk::fold_next() {
  if (in_ >= limit_ || out_ >= kLongest) return false;
  const uint8_t byte = bytes_[in_];
  if (byte >= 0x80) {
    if (!is_utf8_ || in_ + 2 > size_ || !is_plain_cyrillic(folds(), byte, bytes_[in_ + 1]))
      return fold_beyond_ascii();
    const uint8_t second = bytes_[in_ + 1];
    const bool is_capital = folds().lower_case && byte == blind::kCapitalLead && second < 0xB0;
    folded_[out_++] = byte + (is_capital && second >= 0xA0 ? 1 : 0);
    folded_[out_++] = second ^ (is_capital ? blind::kCaseBit : 0);
    is_after_space_ = false;
    in_ += 2;
    return true;
  }
  const uint8_t fold = folds().ascii[byte];
  const bool is_space = fold == ' ' && folds().collapse_whitespace;
  folded_[out_] = fold;
  out_ += is_space && is_after_space_ ? 0 : 1;
  is_after_space_ = is_space;
  ++in_;
  return true;
}

bool TrialWalk::fold_beyond_ascii() {
  // There are too many of these for the cache.
  if (is_utf8_ && is_plain_han(folds(), bytes_[in_]) && in_ + 3 <= size_) {
    std::memcpy(&folded_[out_], bytes_ + in_, 3);
    in_ += 3;
    out_ += 3;
    is_after_space_ = false;
    return true;
  }
  const Character& character = character_at(in_);
  if (character.kind == Kind::kUnknown) return false;
  in_ += SimpleCharCache::size_from_lead(bytes_[in_]);
  has_changes_ |= character.kind != Kind::kSeen;
  const bool is_space = character.kind == Kind::kSpace;
  if (character.kind == Kind::kInvisible || (is_space && is_after_space_)) return true;
  store(&folded_[out_], character.fold);
  out_ += character.size;
  is_after_space_ = is_space;
  return true;
}

// Whether no mark follows that could change the last fold.
inline bool TrialWalk::is_settled() {
  while (in_ < size_ && bytes_[in_] >= 0x80 && !(is_utf8_ && is_plain_han(folds(), bytes_[in_]))) {
    const Character& next = character_at(in_);
    if (!next.extends_unit) break;
    if (next.kind != Kind::kInvisible || in_ >= limit_) return false;
    in_ += SimpleCharCache::size_from_lead(bytes_[in_]);
  }
  return true;
}

// Of a keyword at the start of folded_. It may say no wrongly.
inline bool TrialWalk::ends_inside_word(size_t length) const {
  if (has_changes_ || length >= out_) return false;
  const uint8_t* const end = &folded_[length];
  if (end[0] < 0x80) return is_ascii_letter(end[0]) && is_ascii_letter(end[-1]);
  return length >= 2 && length + 1 < out_ && is_plain_cyrillic(folds(), end[0], end[1]) &&
         is_plain_cyrillic(folds(), end[-2], end[-1]);
}

bool TrialWalk::may_match(size_t start) {
  in_ = start;
  out_ = 0;
  limit_ = std::min(size_, start + kLongest);
  is_after_space_ = has_changes_ = false;
  bool is_known = true;
  const auto fold_past = [&](size_t depth) {
    while (out_ <= depth && in_ < size_ && is_known) is_known = fold_next();
    return out_ > depth;
  };

  const Tables& tables = automaton_->tables();
  State state = kRoot;
  for (size_t depth = 0; fold_past(depth) && tables.advance(state, folded_[depth]);) ++depth;
  const bool holds_match = tables.node(state).holds_match();
  if (holds_match) fold_past(tables.longest_reach(state));
  is_known = is_known && is_settled();
  steps_ += in_ - start + 4;
  if (!is_known) return true;
  if (!holds_match) return false;

  KeywordId keyword = tables.longest(state, folded_.data(), out_);
  while (keyword != kNoKeyword && automaton_->reading().ends_only_at_words &&
         ends_inside_word(tables.length(keyword)))
    keyword = tables.shorter(keyword);
  return keyword != kNoKeyword;
}

const TrialWalk::Character& TrialWalk::learn(size_t offset, size_t size, uint32_t name) {
  host_.pace(32);
  const utf8::Char decoded = utf8::decode(bytes_ + offset, size);
  cache_.put(automaton_->serial(), name,
             decoded.size == size ? describe(view_of(bytes_ + offset, size), decoded.code)
                                  : kUnknownCharacter);
  return *cache_.find(automaton_->serial(), name);
}

TrialWalk::Character TrialWalk::describe(std::string_view written, char32_t code) {
  const Folding& folding = automaton_->word_rules().folding();
  const CharInfo info = folding.table->info(code);
  if (folding.ignore_case && code == kDotAbove) return kUnknownCharacter;
  // An extender is folded after some base, and whether it stays may depend on which.
  if (info.extends_unit)
    return info.fold_size == 0 ? Character{{}, 0, Kind::kInvisible, true} : kUnknownCharacter;

  unit_.configure(folding, Unit::kNoLimit);
  unit_.read(code);
  unit_.apply_map();
  scratch_.clear();
  unit_.write(scratch_);
  Character character{{}, static_cast<uint8_t>(scratch_.size()), Kind::kSeen, false};
  if (scratch_.empty() || scratch_.size() > character.fold.size()) return kUnknownCharacter;
  std::copy(scratch_.begin(), scratch_.end(), character.fold.begin());

  bool is_seen = scratch_.size() == written.size() && !unit_.was_mapped();
  for (size_t i = 0; i < scratch_.size() && is_seen; ++i)
    is_seen = blind::takes(written[i], scratch_[i], i == 0 ? 0 : scratch_[i - 1]);
  const KeywordSigns signs = automaton_->tables().signs();
  if (!is_seen) {
    character.kind = signs.is_absent(scratch_[0]) ? Kind::kForeign
                     : info.is_space              ? Kind::kSpace
                                                  : Kind::kChanged;
  }
  return character;
}

}  // namespace ac

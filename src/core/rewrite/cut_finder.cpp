#include "core/rewrite/cut_finder.h"

#include <unicode/uchar.h>

#include "core/text/char_at.h"
#include "core/text/unicode.h"

namespace ac {

enum class CutFinder::Kind : uint8_t {
  kSpace,
  kOther,
  kReturn,
  kLineFeed,
  kLetter,
  kDigit,
  kBetweenLetters,  // part of a word only there: the middle dot of col·legi
  kBetweenDigits,   // 1,000
  kBetweenAlike,    // don't, 3.14
  kBetweenAny,      // one of word_joiners
  kMark,            // or anything else that belongs to the character before it
  kLink,            // a mark that holds on to the next character too
  kPrefix,          // belongs to the character after it, as some Thai vowels do
  kHalfFlag,
};

CutFinder::Kind CutFinder::kind_from_unicode(char32_t code) {
  constexpr uint8_t kViramaClass = 9;
  const auto point = static_cast<UChar32>(code);
  const int32_t in_cluster = u_getIntPropertyValue(point, UCHAR_GRAPHEME_CLUSTER_BREAK);
  const int32_t in_word = u_getIntPropertyValue(point, UCHAR_WORD_BREAK);
  if (in_cluster == U_GCB_CR) return Kind::kReturn;
  if (in_cluster == U_GCB_LF) return Kind::kLineFeed;
  if (u_isUWhiteSpace(point) != 0) return Kind::kSpace;
  if (in_cluster == U_GCB_PREPEND || u_hasBinaryProperty(point, UCHAR_LOGICAL_ORDER_EXCEPTION) != 0)
    return Kind::kPrefix;
  if (in_cluster == U_GCB_REGIONAL_INDICATOR) return Kind::kHalfFlag;
  if (in_cluster == U_GCB_ZWJ || u_getCombiningClass(point) == kViramaClass) return Kind::kLink;
  if (in_cluster == U_GCB_SPACING_MARK || in_word == U_WB_EXTEND || in_word == U_WB_FORMAT)
    return Kind::kMark;
  if (in_word == U_WB_MIDLETTER) return Kind::kBetweenLetters;
  if (in_word == U_WB_MIDNUM) return Kind::kBetweenDigits;
  if (in_word == U_WB_MIDNUMLET || in_word == U_WB_SINGLE_QUOTE) return Kind::kBetweenAlike;
  if (u_isdigit(point) != 0) return Kind::kDigit;
  return u_isUAlphabetic(point) != 0 && !is_spaceless(code) ? Kind::kLetter : Kind::kOther;
}

bool CutFinder::is_in_word(Kind kind) { return kind == Kind::kLetter || kind == Kind::kDigit; }

bool CutFinder::joins(Kind before, Kind middle, Kind after) {
  if (!is_in_word(before) || !is_in_word(after)) return false;
  if (middle == Kind::kBetweenAny) return true;
  const Kind only_here = before == Kind::kLetter ? Kind::kBetweenLetters : Kind::kBetweenDigits;
  return before == after && (middle == Kind::kBetweenAlike || middle == only_here);
}

CutFinder::Char CutFinder::read(size_t offset) const {
  if (offset == text_.size()) return {Kind::kSpace, 0};
  const Charset::Char next = char_at(charset_, text_, offset);

  // ICU's answers for the characters seen lately. A key is the code plus one.
  struct Known {
    char32_t key;
    Kind kind;
  };
  static std::array<Known, 4096> recent{};
  Known& known = recent[next.code % recent.size()];
  if (known.key != next.code + 1) known = {next.code + 1, kind_from_unicode(next.code)};

  const bool is_punctuation = known.kind == Kind::kOther || known.kind == Kind::kBetweenLetters ||
                              known.kind == Kind::kBetweenDigits ||
                              known.kind == Kind::kBetweenAlike;
  if (is_punctuation && extras_.is_word_char(next.code)) return {Kind::kLetter, next.size};
  if (is_punctuation && extras_.is_joiner(next.code)) return {Kind::kBetweenAny, next.size};
  return {known.kind, next.size};
}

bool CutFinder::may_cut_before(Char next) const {
  if (next.size == 0) return true;
  if (next.kind == Kind::kMark || next.kind == Kind::kLink) return false;
  if (next.kind == Kind::kLineFeed) return previous_ != Kind::kReturn;
  if (previous_ == Kind::kPrefix) return false;
  if (next.kind == Kind::kSpace || next.kind == Kind::kReturn) return true;
  if (previous_ == Kind::kLink) return false;
  if (next.kind == Kind::kHalfFlag) return !is_flag_open_;
  if (is_in_word(next.kind))
    return !is_in_word(base_) && !joins(earlier_base_, previous_, next.kind);
  return !is_in_word(base_) || !joins(base_, next.kind, read(offset_ + next.size).kind);
}

void CutFinder::step() {
  host_.pace();
  const Char next = read(offset_);
  if (may_cut_before(next)) {
    last_cut_ = offset_;
    last_cut_position_ = position_;
  }
  is_flag_open_ = next.kind == Kind::kHalfFlag && !is_flag_open_;
  previous_ = next.kind;
  if (next.kind != Kind::kMark && next.kind != Kind::kLink)
    earlier_base_ = std::exchange(base_, next.kind);
  offset_ += next.size;
  position_ += charset_.kind() == Charset::Kind::kLooseUtf8 ? next.size : 1;
}

size_t CutFinder::first_cut_from(size_t position) {
  while (last_cut_position_ < position && last_cut_ < text_.size()) step();
  return last_cut_;
}

size_t CutFinder::last_cut_up_to(size_t position) {
  while (position_ <= position && last_cut_ < text_.size()) step();
  return last_cut_;
}

// What follows a space does not depend on what came before it, and its byte is a space in every
// encoding.
void CutFinder::skip_towards(size_t offset) {
  size_t space = offset;
  do {
    if (space <= offset_) return;
    host_.pace();
  } while (text_[--space] != ' ');
  position_ += PositionCounter(host_, charset_).add(text_.substr(offset_, space - offset_));
  offset_ = space;
}

}  // namespace ac

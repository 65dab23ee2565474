#include "support/reference_text.h"

#include <unicode/normalizer2.h>
#include <unicode/uniset.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <map>
#include <stdexcept>

namespace ac::test {
namespace {

class CharSet {
 public:
  explicit CharSet(const char* pattern) {
    UErrorCode status = U_ZERO_ERROR;
    set_.applyPattern(icu::UnicodeString(pattern), status);
    if (U_FAILURE(status) != 0) throw std::logic_error(pattern);
    set_.freeze();
  }
  bool has(char32_t code) const { return set_.contains(static_cast<UChar32>(code)) != 0; }

 private:
  icu::UnicodeSet set_;
};

const CharSet kMarks("[:M:]");
const CharSet kJoiningJamo("[[:hst=V:][:hst=T:]]");
const CharSet kIgnorable("[:Default_Ignorable_Code_Point:]");
const CharSet kWhiteSpace("[:White_Space:]");
const CharSet kAccents(
    "[\\u0300-\\u036F\\u0640[[:M:]&[[:scx=Arab:][:scx=Hebr:][:ccc=Nukta:]]-[\\u1037]]"
    "[:Variation_Selector:][:Emoji_Modifier:]]");
const CharSet kStarters("[:ccc=0:]");
const CharSet kMarksAbove("[:ccc=230:]");
const CharSet kSymbols("[:S:]");
const CharSet kDashes("[:Dash:]");
const CharSet kWordChars("[[:Alphabetic:][:Nd:]-[:M:]]");
const CharSet kHangul("[:sc=Hangul:]");
const CharSet kInvisible("[[:Cf:]&[:Default_Ignorable_Code_Point:]-[\\u200B]]");
const CharSet kPictographs("[:Extended_Pictographic:]");
const CharSet kSkinTones("[:Emoji_Modifier:]");
const CharSet kFlagHalves("[:Regional_Indicator:]");
const CharSet kTags("[\\U000E0020-\\U000E007F]");
// The second part is what only those scripts use, such as the kana long-vowel sign.
const CharSet kSpaceless(
    "[[:sc=Han:][:sc=Hira:][:sc=Kana:][:sc=Thai:][:sc=Laoo:][:sc=Khmr:][:sc=Mymr:]"
    "\\u3006\\u3031-\\u3035\\u303C\\u3099\\u309A\\u30FC\\u3280\\uFF70\\uFF9E\\uFF9F]");

// A step that wraps round to the index before.
constexpr size_t kBack = ~size_t{0};

struct Char {
  char32_t code;
  size_t size;
};

Char char_at(std::string_view text, size_t offset, bool binary) {
  const auto* const bytes = reinterpret_cast<const uint8_t*>(text.data());
  if (binary) return {bytes[offset], 1};
  size_t end = offset;
  UChar32 code = 0;
  U8_NEXT(bytes, end, text.size(), code);
  return code < 0 ? Char{0xDC00U + bytes[offset], 1}
                  : Char{static_cast<char32_t>(code), end - offset};
}

std::u32string chars_of(std::string_view text) {
  std::u32string chars;
  for (size_t offset = 0; offset < text.size(); offset += char_at(text, offset, false).size) {
    chars += char_at(text, offset, false).code;
  }
  return chars;
}

template <class Change>
void through_icu(std::u32string& text, Change change) {
  icu::UnicodeString before;
  for (const char32_t code : text) before.append(static_cast<UChar32>(code));
  const icu::UnicodeString after = change(before);
  text.clear();
  for (int32_t i = 0; i < after.length(); i = after.moveIndex32(i, 1))
    text += static_cast<char32_t>(after.char32At(i));
}

void normalize(std::u32string& text, const icu::Normalizer2* (*form)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  through_icu(text,
              [&](const icu::UnicodeString& in) { return form(status)->normalize(in, status); });
}

void drop(std::u32string& text, const CharSet& set) {
  std::erase_if(text, [&](char32_t code) { return set.has(code); });
}

void respell(std::u32string& text, const std::map<char32_t, std::u32string>& spellings) {
  std::u32string result;
  for (const char32_t code : text)
    result += spellings.contains(code) ? spellings.at(code) : std::u32string{code};
  text = result;
}

void decompose_compatibly(std::u32string& text) {
  std::u32string result;
  for (const char32_t code : text) {
    std::u32string parts{code};
    normalize(parts, icu::Normalizer2::getNFKDInstance);
    const bool is_spacing_accent = parts[0] == ' ' && !kWhiteSpace.has(code);
    result += is_spacing_accent ? std::u32string{code} : parts;
  }
  text = result;
  drop(text, kIgnorable);
  normalize(text, icu::Normalizer2::getNFDInstance);
  static const std::map<char32_t, std::u32string> kQuotes{
      {U'‘', U"'"}, {U'’', U"'"},  {U'‚', U"'"},  {U'‛', U"'"},  {U'ʼ', U"'"},
      {U'´', U"'"}, {U'“', U"\""}, {U'”', U"\""}, {U'„', U"\""}, {U'‟', U"\""}};
  respell(text, kQuotes);
  for (char32_t& code : text) code = kDashes.has(code) ? '-' : code;
}

void fold_case(std::u32string& text, bool is_turkish) {
  for (size_t i = 0; is_turkish && i < text.size(); ++i) {
    if (text[i] == 'I' && kStarters.has(text[i + 1])) text[i] = U'ı';
  }
  through_icu(text, [](icu::UnicodeString in) { return in.foldCase(); });
  std::u32string result;
  bool lacks_dot = false;
  for (const char32_t code : text) {
    if (!lacks_dot || code != U'\u0307') result += code;
    if (kStarters.has(code) || kMarksAbove.has(code)) lacks_dot = code == 'i';
  }
  text = result;
}

void drop_accents(std::u32string& text) {
  std::u32string result;
  char32_t base = 0;
  for (const char32_t code : text) {
    if (kStarters.has(code)) base = code;
    if (!kAccents.has(code) || (code == U'\u0306' && (base == U'и' || base == U'И')) ||
        (code == U'\u0338' && kSymbols.has(base))) {
      result += code;
    }
  }
  text = result;
  static const std::map<char32_t, std::u32string> kPlain{
      {U'ø', U"o"}, {U'ł', U"l"},  {U'đ', U"d"},  {U'ħ', U"h"},  {U'ı', U"i"},  {U'Ø', U"O"},
      {U'Ł', U"L"}, {U'Đ', U"D"},  {U'Ħ', U"H"},  {U'æ', U"ae"}, {U'œ', U"oe"}, {U'þ', U"th"},
      {U'ð', U"d"}, {U'Æ', U"AE"}, {U'Œ', U"OE"}, {U'Þ', U"TH"}, {U'Ð', U"D"}};
  respell(text, kPlain);
}

bool has_zero_width_space(const ReferenceText::Unit& unit) {
  return unit.chars.find(U'\u200B', 1) != std::u32string::npos;
}

bool is_keycap(const ReferenceText::Units& units, size_t index) {
  std::u32string chars;
  for (size_t i = index; i < units.size() && i < index + 3; ++i) chars += units[i].chars;
  return std::u32string_view(U"0123456789#*").find(chars[0]) != std::u32string::npos &&
         (chars.substr(1, 1) == U"\u20E3" || chars.substr(1, 2) == U"\uFE0F\u20E3");
}

}  // namespace

std::string to_utf8(std::u32string_view text) {
  std::string bytes;
  icu::UnicodeString::fromUTF32(reinterpret_cast<const UChar32*>(text.data()),
                                static_cast<int32_t>(text.size()))
      .toUTF8String(bytes);
  return bytes;
}

std::u32string ReferenceText::fold(const std::u32string& unit, const Options& options) {
  if (options.collapse_whitespace && kWhiteSpace.has(unit[0])) return U" ";
  std::u32string text = unit;
  if (options.normalize_unicode) decompose_compatibly(text);
  if (options.ignore_accents) {
    // Accents such as the grapheme joiner must not hold other marks apart.
    std::erase_if(text, [](char32_t code) { return kAccents.has(code) && kStarters.has(code); });
    normalize(text, icu::Normalizer2::getNFDInstance);
  }
  if (options.ignore_case)
    fold_case(text, options.locale.starts_with("tr") || options.locale.starts_with("az"));
  if (options.ignore_accents) drop_accents(text);
  return text;
}

size_t char_size(std::string_view text, size_t offset) { return char_at(text, offset, false).size; }

ReferenceText::ReferenceText(const Options& options)
    : options_(options), word_chars_(chars_of(options.word_chars)) {
  for (const char32_t code : chars_of(options.word_joiners)) joiners_.insert(fold({code}, options));
  joiners_.erase(U"");
  read_char_map(options.char_map);
}

void ReferenceText::read_char_map(std::string_view fields) {
  const auto take = [&] {
    const std::string_view field = fields.substr(0, fields.find('\0'));
    fields.remove_prefix(field.size() + 1);
    std::u32string folded;
    for (const Unit& unit : unmapped_units(field)) folded += unit.folded;
    return std::pair(chars_of(field), folded);
  };
  while (!fields.empty()) {
    auto [written, key] = take();
    const std::u32string value = take().second;
    std::u32string composed = key;
    normalize(composed, icu::Normalizer2::getNFCInstance);
    if (written == key || written == composed || !char_map_.contains(key)) char_map_[key] = value;
  }
}

void ReferenceText::map(Unit& unit) const {
  if (char_map_.contains(unit.folded)) {
    unit.folded = char_map_.at(unit.folded);
    unit.is_mapped = true;
    return;
  }
  std::u32string result;
  bool is_skipping = false;
  for (const char32_t code : unit.folded) {
    const auto entry = char_map_.find({code});
    const std::u32string value = entry == char_map_.end() ? std::u32string{code} : entry->second;
    if (!kMarks.has(code)) is_skipping = value.empty();
    if (!is_skipping) result += value;
    unit.is_mapped |= entry != char_map_.end();
  }
  unit.folded = result;
}

std::u32string ReferenceText::fold_keyword(std::string_view keyword) const {
  Units units = units_of(keyword);
  const auto is_trimmed = [&](const Unit& unit) {
    return unit.folded.empty() || (options_.collapse_whitespace && kWhiteSpace.has(unit.chars[0]));
  };
  while (!units.empty() && is_trimmed(units.back())) units.pop_back();
  units.erase(units.begin(), std::find_if_not(units.begin(), units.end(), is_trimmed));
  std::u32string folded;
  for (const Unit& unit : units) folded += unit.folded;
  return folded;
}

ReferenceText::Units ReferenceText::units_of(std::string_view text) const {
  Units units = unmapped_units(text);
  for (Unit& unit : units) map(unit);
  return units;
}

ReferenceText::Units ReferenceText::unmapped_units(std::string_view text) const {
  std::vector<Unit> units;
  const auto ends_long_invisible_run = [&] {
    constexpr size_t kLongRun = 31;
    return units.size() >= kLongRun &&
           std::all_of(units.end() - kLongRun, units.end(),
                       [](const Unit& unit) { return kInvisible.has(unit.chars[0]); });
  };
  const auto takes = [&](const Unit& unit, char32_t code) {
    return ((options_.ignore_accents || options_.normalize_unicode) &&
            (kMarks.has(code) || kJoiningJamo.has(code))) ||
           (options_.normalize_unicode && (kIgnorable.has(code) || code == U'ﾞ' || code == U'ﾟ')) ||
           (options_.ignore_accents && kAccents.has(code)) ||
           (options_.ignore_case && code == U'\u0307' && (unit.chars.back() | 0x20) == 'i') ||
           (options_.whole_words && kInvisible.has(code) && ends_long_invisible_run()) ||
           (options_.collapse_whitespace && kWhiteSpace.has(unit.chars[0]) &&
            kWhiteSpace.has(code));
  };
  for (size_t offset = 0; offset < text.size();) {
    const Char next = char_at(text, offset, options_.binary);
    if (units.empty() || !takes(units.back(), next.code)) units.push_back({offset, offset, {}, {}});
    units.back().chars += next.code;
    units.back().end = offset += next.size;
  }
  for (Unit& unit : units) unit.folded = fold(unit.chars, options_);
  return units;
}

ReferenceText::Kind ReferenceText::kind_of(char32_t code) const {
  const bool is_listed = word_chars_.find(code) != std::u32string::npos && !kMarks.has(code);
  if (!kWordChars.has(code) && !is_listed) return Kind::kOther;
  if (kSpaceless.has(code)) return Kind::kSpaceless;
  if (!kWordChars.has(code)) return Kind::kListed;
  return kHangul.has(code) ? Kind::kHangul : Kind::kLetter;
}

// An index that is out of range, by wrapping round too, is the document's edge.
ReferenceText::Kind ReferenceText::kind_as_written(const Units& units, size_t index,
                                                   bool at_back) const {
  if (index >= units.size() || is_keycap(units, index) ||
      (at_back && has_zero_width_space(units[index])))
    return Kind::kOther;
  if (!kMarks.has(units[index].chars[0])) return kind_of(units[index].chars[0]);
  const auto is_carried = [](const Unit& unit) {
    return kMarks.has(unit.chars[0]) || kInvisible.has(unit.chars[0]);
  };
  while (index < units.size() && is_carried(units[index])) --index;
  return kind_as_written(units, index, true);
}

// A joiner or an invisible character.
bool ReferenceText::is_bridge(const Units& units, size_t index) const {
  const Unit& unit = units[index];
  if (has_zero_width_space(unit) || kMarks.has(unit.chars[0])) return false;
  return kInvisible.has(unit.chars[0]) ||
         (joiners_.contains(fold(unit.chars, options_)) && kind_of(unit.chars[0]) == Kind::kOther &&
          !is_keycap(units, index));
}

// Passes invisible characters, and a joiner if `joiners` says that none has been passed.
size_t ReferenceText::past_bridge(const Units& units, size_t index, size_t step,
                                  size_t& joiners) const {
  for (; index < units.size() && is_bridge(units, index); index += step) {
    if (!kInvisible.has(units[index].chars[0]) && ++joiners > 1) break;
  }
  return index;
}

bool ReferenceText::join(Kind left, Kind right) {
  const auto is_spaced = [](Kind kind) { return kind != Kind::kOther && kind != Kind::kSpaceless; };
  return is_spaced(left) && is_spaced(right) &&
         (left == right || left == Kind::kListed || right == Kind::kListed);
}

// Of the offset before a unit.
bool ReferenceText::is_inside_emoji(const Units& units, size_t index) {
  const auto starts = [&](size_t i, const CharSet& set) {
    return i < units.size() && set.has(units[i].chars[0]);
  };
  const auto follows_emoji = [&](size_t i) {
    while (i-- > 0 && !has_zero_width_space(units[i])) {
      if (starts(i, kPictographs)) return true;
      if (!starts(i, kMarks) && !starts(i, kSkinTones) && !starts(i, kInvisible)) break;
    }
    return false;
  };
  const auto is_joined = [&](size_t i) {
    return starts(i, kPictographs) && follows_emoji(i) && units[i - 1].chars.back() == U'\u200D';
  };
  size_t halves = 0;
  for (size_t i = index;
       starts(index, kFlagHalves) && starts(--i, kFlagHalves) && !has_zero_width_space(units[i]);)
    ++halves;
  return halves % 2 == 1 || is_joined(index) ||
         (starts(index, kInvisible) && is_joined(index + 1)) ||
         (starts(index, kTags) && follows_emoji(index));
}

// Of the offset between two units, one inside the match and one outside.
bool ReferenceText::cuts_word(const Units& units, size_t inside, size_t outside) const {
  if (!options_.whole_words || outside >= units.size()) return false;
  const bool is_end = outside > inside;
  const size_t after = std::max(inside, outside);
  if (is_inside_emoji(units, after)) return true;
  if (kMarks.has(units[after].chars[0]) && kind_as_written(units, after, false) != Kind::kOther)
    return true;
  size_t joiners = 0;
  if (is_bridge(units, inside)) {
    const size_t left = past_bridge(units, inside, kBack, joiners);
    const size_t right = past_bridge(units, inside + 1, 1, joiners);
    if (join(kind_as_written(units, left, true), kind_as_written(units, right, false))) return true;
  }

  const Unit& unit = units[inside];
  Kind mapped = Kind::kOther;
  if (unit.is_mapped && !is_keycap(units, inside) && !(is_end && has_zero_width_space(unit))) {
    std::u32string bases = unit.folded;
    drop(bases, kMarks);
    if (!bases.empty() && join(kind_of(is_end ? bases.back() : unit.folded[0]), Kind::kLetter))
      mapped = Kind::kLetter;
  }
  const auto is_joined_by = [&](size_t index) {
    const Kind other = kind_as_written(units, index, !is_end);
    return join(kind_as_written(units, inside, is_end), other) || join(mapped, other);
  };
  joiners = 0;
  return is_joined_by(outside) ||
         is_joined_by(past_bridge(units, outside, is_end ? 1 : kBack, joiners));
}

bool ReferenceText::is_spaceless(char32_t code) { return kSpaceless.has(code); }

bool ReferenceText::may_start(const Units& units, size_t first, bool word_test) const {
  return !units[first].folded.empty() && !(word_test && cuts_word(units, first, first - 1));
}

bool ReferenceText::may_end(const Units& units, size_t next, bool word_test) const {
  return !units[next - 1].folded.empty() && !(word_test && cuts_word(units, next - 1, next));
}

}  // namespace ac::test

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
const CharSet kAccents("[\\u0300-\\u036F]");
const CharSet kWordChars("[[:L:][:M:][:Nd:]]");
// The second part is what only those scripts use, such as the kana long-vowel sign.
const CharSet kSpaceless(
    "[[:sc=Han:][:sc=Hira:][:sc=Kana:][:sc=Thai:][:sc=Laoo:][:sc=Khmr:][:sc=Mymr:]"
    "\\u3006\\u3031-\\u3035\\u303C\\u3099\\u309A\\u30FC\\u3280\\uFF70\\uFF9E\\uFF9F]");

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
  if (options.normalize_unicode) {
    drop(text, kIgnorable);
    normalize(text, icu::Normalizer2::getNFKDInstance);
  }
  if (options.ignore_accents) {
    // The grapheme joiner is among the accents, and must not hold other marks apart.
    std::erase(text, U'\u034F');
    normalize(text, icu::Normalizer2::getNFDInstance);
  }
  if (options.ignore_case) through_icu(text, [](icu::UnicodeString in) { return in.foldCase(); });
  if (options.normalize_unicode) normalize(text, icu::Normalizer2::getNFKDInstance);
  if (options.ignore_accents) {
    normalize(text, icu::Normalizer2::getNFDInstance);
    drop(text, kAccents);
    static const std::map<char32_t, char32_t> kPlain{{U'ø', 'o'}, {U'ł', 'l'}, {U'đ', 'd'},
                                                     {U'ħ', 'h'}, {U'ı', 'i'}, {U'Ø', 'O'},
                                                     {U'Ł', 'L'}, {U'Đ', 'D'}, {U'Ħ', 'H'}};
    for (char32_t& code : text) code = kPlain.contains(code) ? kPlain.at(code) : code;
  }
  return text;
}

size_t char_size(std::string_view text, size_t offset) { return char_at(text, offset, false).size; }

ReferenceText::ReferenceText(const Options& options)
    : options_(options), word_chars_(chars_of(options.word_chars)) {}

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
  const auto takes = [&](const Unit& unit, char32_t code) {
    return ((options_.ignore_accents || options_.normalize_unicode) &&
            (kMarks.has(code) || kJoiningJamo.has(code))) ||
           (options_.normalize_unicode && kIgnorable.has(code)) ||
           (options_.collapse_whitespace && kWhiteSpace.has(unit.chars[0]) &&
            kWhiteSpace.has(code));
  };
  std::vector<Unit> units;
  for (size_t offset = 0; offset < text.size();) {
    const Char next = char_at(text, offset, options_.binary);
    if (units.empty() || !takes(units.back(), next.code)) units.push_back({offset, offset, {}, {}});
    units.back().chars += next.code;
    units.back().end = offset += next.size;
  }
  for (Unit& unit : units) unit.folded = fold(unit.chars, options_);
  return units;
}

bool ReferenceText::cuts_word(const std::vector<Unit>& units, size_t index) const {
  if (!options_.whole_words || index == 0 || index == units.size()) return false;
  const char32_t before = units[index - 1].chars[0];
  const char32_t after = units[index].chars[0];
  const auto is_word_char = [&](char32_t code) {
    return kWordChars.has(code) || word_chars_.find(code) != std::u32string::npos;
  };
  if ((kSpaceless.has(before) || kSpaceless.has(after)) && !kMarks.has(after)) return false;
  return is_word_char(before) && is_word_char(after);
}

bool ReferenceText::may_start(const Units& units, size_t first, bool word_test) const {
  return !units[first].folded.empty() && !(word_test && cuts_word(units, first));
}

bool ReferenceText::may_end(const Units& units, size_t next, bool word_test) const {
  return !units[next - 1].folded.empty() && !(word_test && cuts_word(units, next));
}

}  // namespace ac::test

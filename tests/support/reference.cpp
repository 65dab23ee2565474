#include "support/reference.h"

#include <unicode/normalizer2.h>
#include <unicode/uniset.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <map>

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

std::u32string Reference::fold(const std::u32string& unit, const Options& options) {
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

Reference::Reference(const Strings& keywords, const Options& options, Strings labels)
    : keywords_(keywords),
      options_(options),
      labels_(std::move(labels)),
      word_chars_(chars_of(options.word_chars)) {
  labels_.resize(keywords.size());
  for (const auto& keyword : keywords) {
    std::vector<Unit> units = units_of(keyword.value_or(""));
    const auto is_trimmed = [&](const Unit& unit) {
      return unit.folded.empty() || (options.collapse_whitespace && kWhiteSpace.has(unit.chars[0]));
    };
    while (!units.empty() && is_trimmed(units.back())) units.pop_back();
    units.erase(units.begin(), std::find_if_not(units.begin(), units.end(), is_trimmed));
    std::u32string& folded = folded_keywords_.emplace_back();
    for (const Unit& unit : units) folded += unit.folded;
  }
}

std::vector<Reference::Unit> Reference::units_of(std::string_view text) const {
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

bool Reference::cuts_word(const std::vector<Unit>& units, size_t index) const {
  if (!options_.whole_words || index == 0 || index == units.size()) return false;
  const char32_t before = units[index - 1].chars[0];
  const char32_t after = units[index].chars[0];
  const auto is_word_char = [&](char32_t code) {
    return kWordChars.has(code) || word_chars_.find(code) != std::u32string::npos;
  };
  if ((kSpaceless.has(before) || kSpaceless.has(after)) && !kMarks.has(after)) return false;
  return is_word_char(before) && is_word_char(after);
}

std::vector<Reference::Span> Reference::all_matches(std::string_view text) const {
  const std::vector<Unit> units = units_of(text);
  std::vector<Span> spans;
  for (size_t first = 0; first < units.size(); ++first) {
    if (units[first].folded.empty() || cuts_word(units, first)) continue;
    for (KeywordId id = 1; id <= folded_keywords_.size(); ++id) {
      std::u32string_view rest = folded_keywords_[id - 1];
      size_t next = first;
      while (!rest.empty() && next < units.size() && rest.starts_with(units[next].folded)) {
        rest.remove_prefix(units[next++].folded.size());
      }
      if (rest.empty() && next > first && !cuts_word(units, next))
        spans.push_back({units[first].begin, units[next - 1].end, id});
    }
  }
  std::sort(spans.begin(), spans.end());
  return spans;
}

std::vector<Reference::Span> Reference::choose(const std::vector<Span>& all, Mode mode) {
  if (mode == Mode::kOverlapping) return all;
  std::vector<Span> chosen;
  for (const Span& span : all) {
    if (chosen.empty() || span.begin >= chosen.back().end) {
      chosen.push_back(span);
    } else if (span.begin == chosen.back().begin &&
               (mode == Mode::kLeftmostLongest ? span.end > chosen.back().end
                                               : span.keyword < chosen.back().keyword)) {
      chosen.back() = span;
    }
  }
  return chosen;
}

ModeOutcome Reference::describe(std::string_view text, const std::vector<Span>& spans,
                                bool positions_in_bytes) const {
  std::vector<size_t> positions{1};
  for (const char byte : text)
    positions.push_back(positions.back() + (positions_in_bytes || !U8_IS_TRAIL(byte) ? 1 : 0));
  ModeOutcome outcome;
  std::map<KeywordId, uint64_t> counts;
  for (const Span& span : spans) {
    outcome.matches.push_back({span.keyword, positions[span.begin],
                               positions[span.end] - positions[span.begin],
                               std::string(text.substr(span.begin, span.end - span.begin))});
    if (counts[span.keyword]++ == 0 &&
        std::count(outcome.tags.begin(), outcome.tags.end(), label(span.keyword)) == 0) {
      outcome.tags.push_back(label(span.keyword));
    }
  }
  outcome.match_count = spans.size();
  outcome.counts.assign(counts.begin(), counts.end());
  return outcome;
}

Outcome Reference::expect(std::string_view text, bool positions_in_bytes) const {
  const std::vector<Span> all = all_matches(text);
  Outcome outcome;
  for (size_t index = 0; index < kModes.size(); ++index) {
    const std::vector<Span> spans = choose(all, kModes[index]);
    ModeOutcome& result = outcome.by_mode[index] = describe(text, spans, positions_in_bytes);
    if (kModes[index] == Mode::kLeftmostLongest && !spans.empty())
      outcome.first = result.matches.front();
    if (kModes[index] == Mode::kOverlapping || options_.binary) continue;
    size_t done = 0;
    for (const Span& span : spans) {
      result.replaced.append(text.substr(done, span.begin - done)).append(label(span.keyword));
      done = span.end;
    }
    result.replaced += text.substr(done);
  }
  outcome.contains = !all.empty();
  if (options_.binary) return outcome;

  std::vector<bool> covered(text.size() + 1);
  std::vector<bool> inside(text.size() + 1);
  for (const Span& span : all) {
    for (size_t offset = span.begin; offset < span.end; ++offset) covered[offset] = true;
    for (size_t offset = span.begin + 1; offset < span.end; ++offset) inside[offset] = true;
  }
  for (size_t offset = 0; offset < text.size();) {
    const std::string character(text.substr(offset, char_at(text, offset, false).size));
    const size_t end = offset + character.size();
    outcome.masked += covered[offset] ? "*" : character;
    outcome.highlighted += (covered[offset] && !inside[offset] ? "[" : "") + character +
                           (covered[offset] && !inside[end] ? "]" : "");
    offset = end;
  }
  return outcome;
}

}  // namespace ac::test

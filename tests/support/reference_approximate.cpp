#include "support/reference_approximate.h"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <algorithm>

#include "support/reference_disguises.h"

namespace ac::test {
namespace {

bool is_in(char32_t code, uint32_t categories) {
  return (U_GET_GC_MASK(static_cast<UChar32>(code)) & categories) != 0;
}
bool is_digit(char32_t code) { return is_in(code, U_GC_ND_MASK); }
bool is_letter(char32_t code) {
  return u_isUAlphabetic(static_cast<UChar32>(code)) != 0 || is_in(code, U_GC_M_MASK);
}
bool is_space(char32_t code) { return u_isUWhiteSpace(static_cast<UChar32>(code)) != 0; }
bool is_one_of(char32_t code, std::u32string_view set) { return set.find(code) != set.npos; }
bool is_blank(std::u32string_view text) { return std::ranges::all_of(text, is_space); }

// Returns 0 for what is in no word that can have typos. Neighbours with one number are of one word.
int word_class(char32_t code) {
  if (is_digit(code)) return 1;
  if (!is_letter(code) || ReferenceText::is_spaceless(code)) return 0;
  UErrorCode status = U_ZERO_ERROR;
  const bool is_hangul = uscript_getScript(static_cast<UChar32>(code), &status) == USCRIPT_HANGUL;
  return is_hangul && !is_in(code, U_GC_M_MASK) ? 2 : 1;
}

// Returns the word that starts at `at`, or nothing if none does.
std::u32string word_at(const std::u32string& text, size_t at) {
  const int wanted = word_class(text[at]);
  if (wanted == 0 || (at > 0 && word_class(text[at - 1]) == wanted)) return {};
  size_t end = at;
  while (end < text.size() && word_class(text[end]) == wanted) ++end;
  return text.substr(at, end - at);
}

int typos_between(const std::u32string& left, const std::u32string& right) {
  std::vector table(left.size() + 1, std::vector<int>(right.size() + 1));
  for (size_t i = 0; i <= left.size(); ++i) {
    for (size_t j = 0; j <= right.size(); ++j) {
      int& best = table[i][j] = static_cast<int>(i + j);
      if (i == 0 || j == 0) continue;
      best = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                       table[i - 1][j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
        best = std::min(best, table[i - 2][j - 2] + 1);
    }
  }
  return table[left.size()][right.size()];
}

}  // namespace

struct ReferenceApproximate::Attempt {
  const Wanted& wanted;
  std::u32string keyword;
  size_t letters;
  int allowance;
  std::vector<Found> found = {};
};

ReferenceApproximate::ReferenceApproximate(const Options& options,
                                           const ReferenceText::Units& units)
    : options_(options), units_(units) {
  for (const auto& unit : ReferenceText(Options{}).units_of(options.word_chars))
    word_chars_ += unit.chars;
  for (size_t unit = 0; unit < units.size(); ++unit) {
    start_of_.push_back(text_.size());
    text_ += composed(units[unit].folded);
    unit_of_.resize(text_.size(), unit);
  }
  start_of_.push_back(text_.size());
}

// A letter with its accents is one letter, if Unicode has such a character.
std::u32string ReferenceApproximate::composed(const std::u32string& folded) const {
  if (!options_.normalize_unicode && !options_.ignore_accents) return folded;
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* const form = icu::Normalizer2::getNFCInstance(status);
  std::u32string result;
  for (const char32_t code : folded) {
    const auto mark = static_cast<UChar32>(code);
    const UChar32 both = result.empty() || u_getCombiningClass(mark) == 0
                             ? -1
                             : form->composePair(static_cast<UChar32>(result.back()), mark);
    if (both >= 0) result.pop_back();
    result += both >= 0 ? static_cast<char32_t>(both) : code;
  }
  return result;
}

bool ReferenceApproximate::is_word_char(char32_t code) const {
  return is_letter(code) || is_digit(code) || (is_one_of(code, word_chars_) && !is_space(code));
}

bool ReferenceApproximate::is_break(char32_t code) const {
  return !is_word_char(code) && !is_one_of(code, U"#%&@*") &&
         (is_space(code) || is_in(code, U_GC_P_MASK) || code == U'\u00AD');
}

size_t ReferenceApproximate::end_of_break(const std::u32string& text, size_t from) const {
  while (from < text.size() && is_break(text[from])) ++from;
  return from;
}

std::u32string ReferenceApproximate::without_breaks(const std::u32string& folded) const {
  std::u32string solid = composed(folded);
  std::erase_if(solid, [&](char32_t code) { return is_break(code); });
  return solid;
}

bool ReferenceApproximate::is_short(size_t first_unit, size_t next_unit) const {
  const size_t begin = start_of_[first_unit];
  return to_utf8(text_.substr(begin, start_of_[next_unit] - begin)).size() <= 512;
}

std::vector<ReferenceApproximate::Found> ReferenceApproximate::find(size_t first_unit,
                                                                    const Wanted& wanted) const {
  Attempt attempt{wanted, composed(wanted.keyword), 0, 0};
  attempt.letters = std::ranges::count_if(attempt.keyword, is_letter);
  const int by_length = (attempt.letters >= 8 ? 1 : 0) + (attempt.letters >= 13 ? 1 : 0);
  attempt.allowance = wanted.takes_typos ? std::min<int>(options_.typos, by_length) : 0;
  const size_t start = start_of_[first_unit];
  const size_t leading = end_of_break(attempt.keyword, 0);
  if (leading < attempt.keyword.size() &&
      text_.compare(start, leading, attempt.keyword, 0, leading) == 0)
    align_solid(attempt, {leading, start + leading});
  return attempt.found;
}

// The keyword's next character is not part of a break.
void ReferenceApproximate::align_solid(Attempt& attempt, Place at) const {
  if (at.text == text_.size()) return;
  align_typo(attempt, at);
  if (text_[at.text] == attempt.keyword[at.keyword])
    align_break(attempt, {at.keyword + 1, at.text + 1, at.typos, at.cost}, false);
}

void ReferenceApproximate::align_typo(Attempt& attempt, Place at) const {
  if (at.cost == attempt.allowance) return;
  const Wanted& wanted = attempt.wanted;
  const std::u32string word = word_at(attempt.keyword, at.keyword);
  const std::u32string written = word_at(text_, at.text);
  const bool is_last = at.keyword + word.size() == attempt.keyword.size();
  if (word.size() < 5 || std::ranges::any_of(word + written, is_digit) ||
      (at.keyword == 0 && !wanted.tests_start) || (is_last && !wanted.tests_end)) {
    return;
  }
  const auto attempt_with = [&](const std::u32string& misspelt, size_t taken) {
    if (misspelt.empty() || misspelt.size() > 64 || word_class(misspelt[0]) != word_class(word[0]))
      return;
    const int typos = typos_between(word, misspelt);
    const Place after{at.keyword + word.size(), at.text + taken, at.typos + typos,
                      at.cost + typos + (word[0] == misspelt[0] ? 0 : 1)};
    if (typos == 0 || typos > (word.size() >= 9 ? 2 : 1) || after.cost > attempt.allowance) return;
    if (is_last) return finish(attempt, after, false);
    align_break(attempt, after, true);
  };
  if (!is_last || !wanted.loses_y) attempt_with(written, written.size());
  for (size_t size = 1; is_last && size < written.size(); ++size) {
    const std::u32string rest = in_one_case(written.substr(size));
    if (!wanted.loses_y && in_one_case(wanted.ending).starts_with(rest))
      attempt_with(written.substr(0, size), size);
    if (!wanted.loses_y || rest != U"ies") continue;
    attempt_with(written.substr(0, size) + U"y", size);
    if (!options_.ignore_case) attempt_with(written.substr(0, size) + U"Y", size);
  }
}

// Keyword and text have each just had a character that is not part of a break.
void ReferenceApproximate::align_break(Attempt& attempt, Place at, bool is_after_typo) const {
  const std::u32string& keyword = attempt.keyword;
  if (attempt.wanted.loses_y && at.keyword + 1 == keyword.size()) return finish(attempt, at, false);
  const Place next{end_of_break(keyword, at.keyword), end_of_break(text_, at.text), at.typos,
                   at.cost};
  std::u32string wanted = keyword.substr(at.keyword, next.keyword - at.keyword);
  const std::u32string written = text_.substr(at.text, next.text - at.text);
  if (next.keyword < keyword.size()) {
    const bool splits_typo =
        is_after_typo && wanted.empty() && !written.empty() && is_letter(keyword[at.keyword]);
    if (options_.ignore_punctuation
            ? !splits_typo && may_stand_for(attempt, at.keyword, wanted, at.text, written)
            : wanted == written) {
      align_solid(attempt, next);
    }
    return;
  }
  const auto finish_after = [&](bool is_cut) {
    if (written.starts_with(wanted))
      finish(attempt, {next.keyword, at.text + wanted.size(), at.typos, at.cost}, is_cut);
  };
  finish_after(false);
  if (!options_.ignore_punctuation || wanted.empty() || !is_one_of(wanted.back(), U".,!?")) return;
  while (!wanted.empty() && is_one_of(wanted.back(), U".,!?")) wanted.pop_back();
  while (!wanted.empty() && is_space(wanted.back())) wanted.pop_back();
  finish_after(true);
}

// These are the rules for what comes between two of the keyword's characters.
bool ReferenceApproximate::may_stand_for(const Attempt& attempt, size_t keyword_at,
                                         const std::u32string& wanted, size_t text_at,
                                         const std::u32string& written) const {
  const char32_t before = attempt.keyword[keyword_at - 1];
  const char32_t after = attempt.keyword[keyword_at + wanted.size()];
  if ((is_sign(before) || is_sign(after)) && is_blank(wanted)) return is_blank(written);
  if (wanted.empty()) {
    if (written.empty()) return true;
    if (!is_letter(before) || !is_letter(after)) return false;
    const bool is_single = text_at < 2 || !is_word_char(text_[text_at - 2]);
    const ReferenceText::Unit& unit = units_[unit_of_[text_at - 1]];
    return (is_one_of(written[0], U"-\u2010\u2011\u00AD") && is_blank(written.substr(1))) ||
           (unit.chars.back() == U'\u00AD' && unit_of_[text_at - 1] != unit_of_[text_at] &&
            is_blank(written)) ||
           written == U"'" || written == U"’" || (written == U"." && is_single);
  }
  if (is_digit(before) && is_digit(after) && std::ranges::none_of(wanted, is_space))
    return written == wanted;
  if (written.empty()) return attempt.letters >= 5;
  size_t characters = 0;
  for (size_t i = 0; i < written.size(); ++i)
    characters += i > 0 && is_space(written[i]) && is_space(written[i - 1]) ? 0 : 1;
  return characters <= 16;
}

void ReferenceApproximate::finish(Attempt& attempt, Place at, bool is_cut) const {
  const size_t next_unit = unit_of_[at.text - 1] + 1;
  if (start_of_[next_unit] == at.text && (at.typos > 0 || options_.ignore_punctuation) &&
      (!is_cut || attempt.wanted.ending.empty())) {
    attempt.found.push_back({next_unit, at.typos, is_cut});
  }
}

}  // namespace ac::test

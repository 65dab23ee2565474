#include "support/reference_disguises.h"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <stdexcept>

#include "core/spelling/readings.h"
#include "core/text/unicode.h"
#include "support/compiled.h"

namespace ac::test {
namespace {

using Text = std::u32string;

constexpr size_t kLongest = 256;
// Trying every pairing takes exponential time on a long keyword that repeats itself.
constexpr size_t kMostSteps = 10'000;
constexpr std::u32string_view kWordsByThemselves = U"aiuAIU";

bool is_digit(char32_t code) { return code >= '0' && code <= '9'; }
bool is_spaced_word_char(char32_t code) { return word_class_of(code) == WordClass::kWord; }
bool is_in_word(const Text& text) {
  return !text.empty() &&
         (is_spaced_word_char(text[0]) || word_class_of(text[0]) == WordClass::kSpaceless);
}
bool is_letter(const Text& text) { return is_in_word(text) && !is_digit(text[0]); }
bool is_one_of(const Text& text, std::u32string_view chars) {
  return text.size() == 1 && chars.find(text[0]) != Text::npos;
}
size_t size_of(const Text& text) { return to_utf8(text).size(); }

bool is_gap(const Text& text) {
  if (text.empty() || word_class_of(text[0]) != WordClass::kOther) return false;
  const char32_t code = text[0];
  if (code < 0x80) return text.size() == 1 && code != '\'';
  return code < 0xC0 || (code >= 0x2000 && code < 0x3040 && code != U'’') ||
         (code >= 0xF000 && code < 0x40000 && code != 0xFFFC);
}
bool may_stand_apart(const Text& text) {
  return text.size() == 1 || (size_of(text) <= 9 && text.back() >= 0x800);
}
bool is_han(const Text& text) {
  return !text.empty() && word_class_of(text[0]) == WordClass::kSpaceless && text[0] >= 0x2E80 &&
         may_stand_apart(text);
}

Text readings_of(const Text& text, bool ignore_case) {
  Text letters;
  if (text.size() != 1 || is_han(text)) return letters;
  for (const auto reading : Readings::of(heap(), ignore_case).of(text[0]))
    letters += reading.letter;
  return letters;
}

}  // namespace

Text in_one_case(Text text) {
  for (char32_t& code : text) code = u_foldCase(static_cast<UChar32>(code), U_FOLD_CASE_DEFAULT);
  return text;
}

bool keeps_written_case(const ReferenceText& cased, const Options& options, std::string_view text,
                        std::string_view keyword, bool is_stem) {
  Options plain{.ignore_accents = options.ignore_accents,
                .normalize_unicode = options.normalize_unicode};
  const auto letters_of = [&](std::string_view written) {
    Text letters;
    for (const auto& unit : cased.units_of(written))
      letters += ReferenceText::fold(unit.chars, plain);
    std::erase_if(letters,
                  [](char32_t code) { return is_digit(code) || !is_spaced_word_char(code); });
    return letters;
  };
  Text own = letters_of(keyword);
  if (is_stem && !own.empty()) own.pop_back();
  const Text written = letters_of(text);
  size_t next = 0;
  for (size_t i = 0; i < written.size(); ++i) {
    const Text letter = in_one_case({written[i]});
    if (in_one_case(own).find(letter) == Text::npos) continue;
    if (i > 0 && written[i - 1] == written[i] && in_one_case(own.substr(next, 1)) != letter)
      continue;
    next = own.find(written[i], next);
    if (next++ == Text::npos) return false;
  }
  return true;
}

ReferenceDisguises::ReferenceDisguises(const Options& options, const ReferenceText& rules,
                                       const ReferenceText::Units& units)
    : options_(options), rules_(rules), units_(units) {
  for (size_t unit = 0; unit < units.size(); ++unit) {
    if (!units[unit].folded.empty()) kept_.push_back({unit, composed(units[unit].folded)});
  }
}

// A letter with its accents is one character.
Text ReferenceDisguises::composed(const Text& folded) const {
  if (!options_.normalize_unicode && !options_.ignore_accents) return folded;
  Text result;
  for (const char32_t code : folded) {
    const bool is_mark = !result.empty() && u_getCombiningClass(static_cast<UChar32>(code)) != 0;
    if (const char32_t both = is_mark ? compose(result.back(), code) : 0) {
      result.back() = both;
    } else {
      result += code;
    }
  }
  return result;
}

// An index that is out of range, by wrapping round too, has none.
Text ReferenceDisguises::text_at(size_t place) const {
  return place < kept_.size() ? kept_[place].text : Text();
}

// Of a whole run of three or more.
size_t ReferenceDisguises::run_from(size_t place) const {
  size_t next = place;
  while (text_at(next) == text_at(place)) ++next;
  const bool is_run =
      next - place >= 3 && text_at(place - 1) != text_at(place) && size_of(text_at(place)) <= 3;
  return is_run ? next - place : 0;
}

std::vector<ReferenceDisguises::Found> ReferenceDisguises::find(size_t first,
                                                                const Wanted& wanted) const {
  if (units_[first].folded.empty() || wanted.keyword.empty()) return {};
  const auto place = std::partition_point(kept_.begin(), kept_.end(),
                                          [&](const KeptUnit& each) { return each.unit < first; });
  const Text keyword = composed(wanted.keyword);
  Attempt attempt{wanted,
                  static_cast<size_t>(place - kept_.begin()),
                  keyword.size(),
                  keyword + composed(wanted.ending),
                  {},
                  {}};
  pair(attempt, attempt.first, 0);
  return attempt.found;
}

void ReferenceDisguises::pair(Attempt& attempt, size_t place, size_t done) const {
  if (++attempt.steps > kMostSteps) throw std::length_error("too many readings to try");
  if (done == attempt.spelling.size()) return judge(attempt);
  const Text text = text_at(place);
  if (text.empty()) return;
  const bool is_in_ending = done >= attempt.keyword_size;
  const Text rest =
      attempt.spelling.substr(done, is_in_ending ? Text::npos : attempt.keyword_size - done);
  const auto read = [&](Role role, size_t units, const Text& letters) {
    if (is_in_ending ? !in_one_case(rest).starts_with(in_one_case(letters))
                     : !rest.starts_with(letters))
      return;
    attempt.pieces.push_back({role, place, place + units, letters.size()});
    pair(attempt, place + units, done + letters.size());
    attempt.pieces.pop_back();
  };
  const auto read_with_repeats = [&](Role role, const Text& letter) {
    read(role, 1, letter);
    Text letters = letter;
    for (size_t count = 1; count < run_from(place) && letters.size() <= rest.size();
         ++count, letters += letter)
      read(role, run_from(place), letters);
  };

  if (is_letter(text)) {
    read_with_repeats(kOwn, text);
  } else {
    read(is_in_word(text) ? kOwn : kSign, 1, text);
  }
  for (const char32_t letter : readings_of(text, options_.ignore_case))
    read_with_repeats(is_letter(text) ? kLookalike : kStandIn, {letter});
  if (text == U"*" && !is_in_ending && is_letter({rest[0]})) read(kStar, 1, {rest[0]});

  const Text second = text_at(place + 1);
  if (is_one_of(text, U"-_.*~/") && (is_in_word(second) || !readings_of(second, true).empty()))
    read(kForSpace, 1, U" ");
  if (text == U" " && is_one_of(second, U"-‐‑‒–—―") && text_at(place + 2) == U" ")
    read(kForSpace, 3, U" ");
  if (attempt.pieces.empty() || attempt.pieces.back().role >= kGap) return;
  for (size_t count = 1; count <= 3 && is_gap(text_at(place + count - 1)); ++count) {
    read(kGap, count, U"");
    read(kGap, count, U" ");
  }
}

// The rules on what may stand for a letter.
bool ReferenceDisguises::has_its_letters(const Pieces& word) const {
  size_t digits_first = 0;
  bool has_letter = false;
  bool needs_letter = false;
  std::array<bool, 2> has_own{};  // beyond Latin, and in ASCII
  std::array<bool, 2> needs_own{};
  for (const Piece& piece : word) {
    const Text text = text_at(piece.first);
    if (piece.role == kGap) continue;
    if (is_digit(text[0]) && !has_letter) digits_first += piece.next - piece.first;
    if (piece.role == kStar && digits_first > 0 && !has_letter) return false;
    has_letter |= is_letter(text);
    needs_letter |= piece.role == kStandIn || piece.role == kStar;
    if (piece.role == kOwn && is_letter(text) && (text[0] < 0x80 || text[0] >= 0x370))
      has_own[text[0] < 0x80 ? 1 : 0] = true;
    if (piece.role == kLookalike) needs_own[text[0] < 0x80 ? 0 : 1] = true;
  }
  return (!needs_letter || (has_letter && digits_first < 2)) && (!needs_own[0] || has_own[0]) &&
         (!needs_own[1] || has_own[1]);
}

bool ReferenceDisguises::is_word(const Pieces& word, bool& is_apart) const {
  is_apart = false;
  if (word.empty()) return true;
  if (word.front().role == kStar || word.back().role == kStar || word.back().role == kGap ||
      text_at(word.back().first) == U"!" || !has_its_letters(word)) {
    return false;
  }
  // Together, but for any gaps between Han characters.
  if (std::all_of(word.begin(), word.end(), [&](const Piece& piece) {
        return piece.role != kGap || (piece.letters == 0 && is_han(text_at(piece.first - 1)) &&
                                      is_han(text_at(piece.next)));
      })) {
    return true;
  }
  is_apart = true;
  size_t letters = 0;
  for (size_t i = 0; i < word.size(); ++i) {
    const Piece& piece = word[i];
    if ((piece.role == kGap) != (i % 2 == 1)) return false;
    if (piece.role == kGap) continue;
    const Text text = text_at(piece.first);
    if (piece.next - piece.first != 1 || !may_stand_apart(text)) return false;
    letters += piece.role == kStar || (piece.role == kOwn && is_digit(text[0])) ? 0 : 1;
  }
  return letters >= 3 && word[1].letters == 0 && has_one_separator(word);
}

// Of the signs that may stand for a letter, only the first in the word's first gap may be in a gap,
// and after that it is no letter.
bool ReferenceDisguises::has_one_separator(const Pieces& word) const {
  Text separator;
  for (size_t i = 1; i < word.size(); ++i) {
    for (size_t place = word[i].first; place < word[i].next; ++place) {
      const Text text = text_at(place);
      if (text != U"*" && readings_of(text, options_.ignore_case).empty()) continue;
      if (i == 1 && separator.empty()) separator = text;
      if ((word[i].role == kGap) != (text == separator)) return false;
    }
  }
  return true;
}

// The limits on what may be in one match with stars, or with letters that are set apart.
bool ReferenceDisguises::mixes_as_people_do(const Pieces& pieces, bool has_apart_word) const {
  bool has_star = false;
  bool has_run = false;
  size_t two_way_signs = 0;
  for (const Piece& piece : pieces) {
    const bool is_run = piece.role < kStar && piece.next - piece.first > 1;
    if ((piece.role == kStar && has_run) || (piece.role == kStandIn && is_run && has_star))
      return false;
    has_star |= piece.role == kStar;
    has_run |= is_run;
    if (piece.role == kStandIn && is_one_of(text_at(piece.first), U"1!|"))
      two_way_signs += is_run ? 2 : 1;
  }
  const bool starts_two_way =
      pieces[0].role == kStandIn && is_one_of(text_at(pieces[0].first), U"1!|");
  if (starts_two_way && run_from(pieces[0].first) != 0) return false;
  if (has_star && (has_apart_word || starts_two_way || two_way_signs > 1)) return false;
  return two_way_signs <= 2 || !(has_apart_word || has_run);
}

bool ReferenceDisguises::follows_starred_text(size_t place) const {
  Text before = text_at(place - 3) + text_at(place - 2) + text_at(place - 1);
  if (before.size() < 3) return false;
  before = before.substr(before.size() - 3);
  return before.find('*') != Text::npos && before != U"***" &&
         std::all_of(before.begin(), before.end(), [](char32_t code) {
           return code < 0x80 && (is_in_word({code}) || is_one_of({code}, U"!$*+@|"));
         });
}

bool ReferenceDisguises::is_among_signs(size_t place) const {
  const auto is_stand_in = [&](const Text& text) {
    return !is_in_word(text) && !readings_of(text, options_.ignore_case).empty();
  };
  const Text earlier = text_at(place - 1);
  const Text before = earlier.empty() ? earlier : Text{earlier.back()};
  const Text after = text_at(place + 1);
  return after == U"*" ? before == U"*" || is_stand_in(before)
                       : is_stand_in(before) && is_stand_in(after);
}

// How many there are between units [first, next) and the word's edge. 0 if there is no such edge.
size_t ReferenceDisguises::underscores(size_t first, size_t next, bool at_start) const {
  const auto is_edge = [&](size_t count) {
    return at_start ? rules_.may_start(units_, kept_[first - count].unit)
                    : rules_.may_end(units_, kept_[next - 1 + count].unit + 1);
  };
  if (is_edge(0)) return 0;
  for (size_t count = 1; count <= 3; ++count) {
    if (text_at(at_start ? first - count : next - 1 + count) != U"_") break;
    if (is_edge(count)) return count;
  }
  return 0;
}

bool ReferenceDisguises::goes_on_apart(size_t gap, size_t letter, char32_t inner_gap) const {
  const Text text = text_at(letter);
  if (text.empty() || inner_gap >= 0x80 || text_at(gap) != Text{inner_gap}) return false;
  const ReferenceText::Unit& unit = units_[kept_[gap].unit];
  return unit.end - unit.begin == 1 && text.size() == 1 && size_of(text) <= 2 && is_letter(text) &&
         text_at(letter - 1) != U"'" && rules_.may_start(units_, kept_[letter].unit) &&
         rules_.may_end(units_, kept_[letter].unit + 1);
}

bool ReferenceDisguises::passes_start(const Pieces& word, bool is_apart) const {
  if (word.empty()) return true;
  const size_t first = word.front().first;
  const Text before = text_at(first - 1);
  if (!is_in_word(text_at(first)) && !before.empty() && is_spaced_word_char(before.back()))
    return false;
  if (!is_apart) return true;
  const Text earlier = text_at(first - 2);
  if (before == U"'")
    return earlier.empty() || earlier.back() >= 0x80 || !is_letter({earlier.back()});
  return is_one_of(earlier, kWordsByThemselves) ||
         !goes_on_apart(first - 1, first - 2, text_at(first + 1)[0]);
}

bool ReferenceDisguises::passes_end(const Pieces& word, bool is_apart) const {
  if (word.empty()) return true;
  const size_t next = word.back().next;
  const Text after = text_at(next);
  if (!is_in_word(text_at(next - 1)) && !after.empty() && is_spaced_word_char(after[0]))
    return false;
  if (!is_apart) return true;
  const char32_t gap = text_at(next - 2).back();
  return !goes_on_apart(next, next + 1, gap) || (is_one_of(text_at(next + 1), kWordsByThemselves) &&
                                                 !goes_on_apart(next + 2, next + 3, gap));
}

void ReferenceDisguises::judge(Attempt& attempt) const {
  const Pieces& pieces = attempt.pieces;
  const size_t first = attempt.first;
  const size_t next = pieces.back().next;
  std::vector<Pieces> words(1);
  size_t size = 0;
  size_t stars = 0;
  size_t letters = 0;
  size_t after_keyword = 0;
  bool is_disguised = false;
  for (const Piece& piece : pieces) {
    if (piece.role > kGap) {
      words.emplace_back();
    } else {
      words.back().push_back(piece);
    }
    for (size_t place = piece.first; place < piece.next; ++place) size += size_of(text_at(place));
    stars += piece.role == kStar ? 1 : 0;
    is_disguised |= (piece.role != kOwn && piece.role != kSign) || piece.next - piece.first > 1;
    if (letters < attempt.keyword_size && (letters += piece.letters) == attempt.keyword_size) {
      if (piece.role == kGap) return;
      after_keyword = kept_[piece.next - 1].unit + 1;
    }
  }
  const bool is_one_run = pieces.size() == 1 && pieces[0].role < kGap && next - first > 1;
  if (size > kLongest || stars > 6 || is_one_run) return;
  if (pieces[0].role == kStandIn && is_among_signs(first)) return;

  const bool tests_start = options_.whole_words && attempt.wanted.tests_start;
  const bool tests_end = options_.whole_words && attempt.wanted.tests_end;
  if (tests_start && stars > 0 && follows_starred_text(first)) return;
  bool has_apart_word = false;
  for (const Pieces& word : words) {
    bool is_apart = false;
    if (!is_word(word, is_apart) ||
        (&word == &words.front() && tests_start && !passes_start(word, is_apart)) ||
        (&word == &words.back() && tests_end && !passes_end(word, is_apart))) {
      return;
    }
    has_apart_word |= is_apart;
  }
  if (!mixes_as_people_do(pieces, has_apart_word)) return;
  const size_t before = underscores(first, next, true);
  const size_t after = underscores(first, next, false);
  if ((is_disguised || before + after > 0) &&
      rules_.may_start(units_, kept_[first - before].unit, tests_start) &&
      rules_.may_end(units_, kept_[next - 1 + after].unit + 1, tests_end)) {
    attempt.found.push_back({after_keyword, kept_[next - 1].unit + 1});
  }
}

}  // namespace ac::test

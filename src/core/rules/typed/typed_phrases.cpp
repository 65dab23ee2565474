// The part of TypedLexer that reads what is in quotes.
#include <unicode/uchar.h>

#include "core/rules/characters.h"
#include "core/rules/typed/typed_lexer.h"

namespace ac {
namespace {

using namespace rule_chars;

constexpr Complaint kOpenQuote{"a quote that is not closed",
                               "Close it. To find a double quote, write it twice, in quotes."};
constexpr const char* kPhraseHint =
    "Write its words with PRE/0 between them, as in heart* PRE/0 fail*. That cannot be in an OR "
    "beside NEAR, or after NOT NEAR.";
constexpr Complaint kWildcardInPhrase{"a wildcard inside a phrase", kPhraseHint};
constexpr Complaint kLiteralStar{"a star inside a phrase is read as a star, not as a wildcard",
                                 kPhraseHint};

}  // namespace

// Returns what is between the quotes.
TypedLexer::Range TypedLexer::read_quoted(bool& has_doubled_quotes) {
  const size_t opening = at_++;
  const std::u32string_view closers = closers_of(chars_[opening].code);
  has_doubled_quotes = closers.empty();
  for (;; ++at_) {
    if (at_ == chars_.size()) complain(opening, kOpenQuote);
    const char32_t code = chars_[at_].code;
    if (closers.empty() ? !is_quote(code) : !is_one_of(code, closers)) continue;
    if (!has_doubled_quotes || at_ + 1 == chars_.size() || chars_[at_ + 1].code != code) break;
    ++at_;
  }
  Range inside{opening + 1, at_++};
  if (closers.empty()) return inside;
  // French puts spaces inside its quotes.
  while (!inside.empty() && is_space(plain_at(inside.begin))) ++inside.begin;
  while (!inside.empty() && is_space(plain_at(inside.end - 1))) --inside.end;
  return inside;
}

// Whether there is a star that touches a word.
bool TypedLexer::is_wildcard(size_t star, size_t neighbour) const {
  return plain_at(star) == '*' && !is_gap(neighbour) && !is_one_of(plain_at(neighbour), U"*\\");
}

// Whether a word of a phrase has a wildcard at an end. The stars in f***, M*A*S*H and a 5* hotel
// are only stars.
bool TypedLexer::has_wildcards(Range word) const {
  const size_t size = word.end - word.begin;
  if (size > 1 && is_wildcard(word.begin, word.begin + 1)) ++word.begin;
  if (size > 1 && is_wildcard(word.end - 1, word.end - 2)) --word.end;
  for (size_t at = word.begin; at < word.end; ++at) {
    if (plain_at(at) == '*') return false;
  }
  const size_t core = word.end - word.begin;
  return core < size && (core > 1 || !is_digit(narrow(plain_at(word.begin))));
}

// A keyword has wildcards only at its ends, so "the supreme* court" is cut into two keywords that
// must be side by side: "the supreme"* PRE/0 court.
void TypedLexer::add_phrase_in_parts(size_t start, const Phrase& phrase) {
  Phrase rest = phrase;
  Range previous{0, 0};
  for (size_t at = phrase.inside.begin; at < phrase.inside.end;) {
    if (is_gap(at)) {
      ++at;
      continue;
    }
    Range word{at, at};
    for (; at < phrase.inside.end && !is_space(plain_at(at)); ++at) {
      if (!is_gap(at)) word.end = at + 1;
    }
    const Range before = std::exchange(previous, word);
    if (before.empty()) continue;
    const bool follows_star = plain_at(before.end - 1) == '*' && has_wildcards(before);
    if (!follows_star && !(plain_at(word.begin) == '*' && has_wildcards(word))) continue;
    if (inner_stars_ == InnerStars::kLiteral) {
      warn(follows_star ? before.end - 1 : word.begin, kLiteralStar);
      break;
    }
    has_cut_phrase_ = true;
    Phrase part = rest;
    part.inside.end = before.end;
    part.has_open_end = false;
    add_phrase(start, part, false);
    add(TypedPiece::kLink, before.end, "PRE/0");
    start = rest.inside.begin = word.begin;
    rest.has_open_start = false;
  }
  add_phrase(start, rest, rest.inside.begin == phrase.inside.begin);
}

// A star that is just inside a quote, and touches a word, is meant as a wildcard.
void TypedLexer::move_stars_out(Phrase& phrase) const {
  Range& inside = phrase.inside;
  const auto is_long = [&] { return inside.end - inside.begin > 1; };
  if (!phrase.has_open_start && is_long() && is_wildcard(inside.begin, inside.begin + 1)) {
    phrase.has_open_start = true;
    ++inside.begin;
  }
  if (phrase.has_open_end || !is_long() || !is_wildcard(inside.end - 1, inside.end - 2)) return;
  phrase.has_open_end = true;
  --inside.end;
  for (size_t at = inside.begin + 1; at < inside.end; ++at) {
    if (is_wildcard(at, at - 1) && is_space(plain_at(at + 1))) complain(at, kWildcardInPhrase);
  }
}

void TypedLexer::add_phrase(size_t start, Phrase phrase, bool needs_quotes) {
  move_stars_out(phrase);
  const Range inside = phrase.inside;
  size_t quotes = 0;
  for (size_t at = inside.begin; at < inside.end; ++at) quotes += is_quote(chars_[at].code) ? 1 : 0;
  // A doubled quote is one character of the keyword.
  require_short({inside.begin, inside.end - (phrase.has_doubled_quotes ? quotes / 2 : 0)});
  bool is_blank = true;
  word_.clear();
  for (size_t at = inside.begin; at < inside.end; ++at) {
    const char32_t code = chars_[at].code;
    is_blank = is_blank && is_gap(at);
    needs_quotes = needs_quotes || u_isalnum(static_cast<UChar32>(code)) == 0 ||
                   is_invisible(code) || narrow(code) != code;
    append(word_, typed_.substr(chars_[at].offset, chars_[at].size));
  }
  if (is_blank) complain(start, kMatchesNothing);
  needs_quotes = needs_quotes || read_typed_word(view_of(word_)).kind != TypedWord::kKeyword;

  add(TypedPiece::kKeyword, start, phrase.is_case_sensitive ? "=" : "");
  if (phrase.has_open_start) write("*");
  if (needs_quotes) write("\"");
  for (size_t at = inside.begin; at < inside.end; ++at) {
    const Char& character = chars_[at];
    write(character, character.code);
    if (is_quote(character.code) && !phrase.has_doubled_quotes) write(character, character.code);
  }
  if (needs_quotes) write("\"");
  if (phrase.has_open_end) write("*");
}

// Writes "a b c"~3 as (a NEAR/3 b NEAR/3 c).
void TypedLexer::add_words_near(size_t start, const Phrase& phrase, Range distance) {
  const bool is_whole_rule = pieces_.empty() && distance.end == chars_.size();
  if (!is_whole_rule) add(TypedPiece::kOpen, start, "(");
  Range rest = phrase.inside;
  while (!rest.empty() && is_gap(rest.end - 1)) --rest.end;
  size_t count = 0;
  for (; !rest.empty(); ++count) {
    while (is_gap(rest.begin)) ++rest.begin;
    Phrase word = phrase;
    word.inside.begin = rest.begin;
    while (!rest.empty() && !is_space(plain_at(rest.begin))) ++rest.begin;
    word.inside.end = rest.begin;
    word.has_open_start = phrase.has_open_start && count == 0;
    word.has_open_end = phrase.has_open_end && rest.empty();
    if (count > 0) {
      add(TypedPiece::kLink, distance.begin - 1, "NEAR/");
      for (size_t at = distance.begin; at < distance.end; ++at)
        write(chars_[at], narrow(plain_at(at)));
    }
    add_phrase(word.inside.begin, word, false);
  }
  if (count < 2) complain(distance.begin - 1, kFuzzy);
  if (!is_whole_rule) add(TypedPiece::kClose, distance.begin - 1, ")");
}

}  // namespace ac

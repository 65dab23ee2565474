// The part of TypedLexer that reads what is in quotes.
#include <unicode/uchar.h>

#include "core/rules/characters.h"
#include "core/rules/typed/typed_lexer.h"

namespace ac {
namespace {

using namespace rule_chars;

constexpr Complaint kOpenQuote{"a quote that is not closed",
                               "Close it. To find a double quote, write it twice, in quotes."};
constexpr Complaint kWildcardInPhrase{
    "a wildcard inside a phrase",
    "Write its words with PRE/0 between them, as in heart* PRE/0 fail*."};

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

// A star that is just inside a quote, and touches a word, is meant as a wildcard.
void TypedLexer::move_stars_out(Phrase& phrase) const {
  Range& inside = phrase.inside;
  const auto is_wildcard = [&](size_t star, size_t neighbour) {
    return inside.end - inside.begin > 1 && plain_at(star) == '*' && !is_gap(neighbour) &&
           !is_one_of(plain_at(neighbour), U"*\\");
  };
  if (!phrase.has_open_start && is_wildcard(inside.begin, inside.begin + 1)) {
    phrase.has_open_start = true;
    ++inside.begin;
  }
  if (phrase.has_open_end || !is_wildcard(inside.end - 1, inside.end - 2)) return;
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

// "a b c"~3 is (a NEAR/3 b NEAR/3 c).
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
